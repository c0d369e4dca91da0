using Qsvd.Oracles;

namespace Qsvd.Entries;

/// <summary>The entries of a generated oracle.</summary>
internal class FormulaEntries(OracleDefinition definition) : EntrySource(new(
    definition.Name, definition.Rows, definition.Columns, definition.MaxNorm, definition.EntryError, definition.EntryScale))
{
    public override Complex Intended(long row, long column) => definition.Formula(row, column);

    protected override EntryCircuit BuildEntry() => OracleBuilder.Build(definition);
}

/// <summary>A generated oracle that runs on the upper triangle alone, so that rounding cannot break its symmetry.</summary>
internal sealed class HermitianFormulaEntries : FormulaEntries
{
    private readonly Lazy<EntryCircuit> upper;

    public HermitianFormulaEntries(OracleDefinition definition)
        : base(definition) => upper = new(() => HermitianOracles.UpperTriangle(base.BuildEntry()));

    public override EntryCircuit Upper => upper.Value;

    protected override EntryCircuit BuildEntry() => HermitianOracles.Mirrored(Upper);
}
