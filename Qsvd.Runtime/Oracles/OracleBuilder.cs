using System.ComponentModel;

namespace Qsvd;

/// <summary>The arithmetic blocks that generated code writes a circuit with.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class OracleBuilder
{
    private OracleBuilder()
    {
    }
}
