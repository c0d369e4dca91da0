using System.ComponentModel;
using Qsvd.Oracles;

namespace Qsvd;

/// <summary>The arithmetic blocks that generated code writes a circuit with.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class OracleBuilder
{
    private OracleBuilder()
    {
    }

    internal static EntryCircuit Build(OracleDefinition definition) =>
        throw new NotSupportedException($"{definition.Name}: formulas have no circuit yet.");
}
