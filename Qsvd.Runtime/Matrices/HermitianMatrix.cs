using System.ComponentModel;
using Qsvd.Entries;

namespace Qsvd;

/// <summary>A Hermitian matrix, which can also be exponentiated and have its phases estimated.</summary>
/// <typeparam name="TSpace">Names the space that it acts on.</typeparam>
public abstract partial class HermitianMatrix<TSpace> : QuantumMatrix<TSpace, TSpace>
{
    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected HermitianMatrix(OracleDefinition definition)
        : this(new HermitianFormulaEntries(definition), Superposition.Uniform)
    {
    }

    private protected HermitianMatrix(EntrySource entries, Superposition superposition)
        : base(entries, superposition)
    {
    }
}
