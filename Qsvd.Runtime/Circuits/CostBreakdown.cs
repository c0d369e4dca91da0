using System.Text;
using Qsvd.Circuits;

namespace Qsvd;

/// <summary>
/// A circuit's cost as a tree of its blocks, found without expanding any. Blocks of one name under one parent are taken
/// together, inverses included. Inside an oracle compiled from a formula, the names are the source expressions.
/// </summary>
public sealed class CostBreakdown
{
    private const int MaxNameLength = 100;

    private readonly Lazy<CostBreakdown[]> parts;

    internal CostBreakdown(BlockCall[] calls)
    {
        Name = calls[0].Block.Name;
        Calls = calls.Aggregate(BigInteger.Zero, (sum, call) => sum + call.Repeats);
        Cost = new(calls.Max(call => call.Block.Width), calls.Aggregate(GateTally.Empty, (sum, call) => sum.Plus(call.Tally)));
        parts = new(() =>
        [
            .. calls
                .SelectMany(outer => outer.Block.Calls, (outer, inner) =>
                    new BlockCall(inner.Block, inner.IsInverse != outer.IsInverse, inner.Repeats * outer.Repeats))
                .GroupBy(call => call.Block.Name)
                .Select(named => new CostBreakdown(Merged(named)))
                .OrderByDescending(part => (part.Cost.Toffolis, part.Cost.Rotations)),
        ]);
    }

    /// <summary>The block's name.</summary>
    public string Name { get; }

    /// <summary>How often the block runs at this place, in one run of the whole circuit.</summary>
    public BigInteger Calls { get; }

    /// <summary>The gates of all those calls, parts included, and the qubits of the widest.</summary>
    public Cost Cost { get; }

    /// <summary>The blocks that this one calls, dearest first. The rest of its cost is in its own gates.</summary>
    public IReadOnlyList<CostBreakdown> Parts => parts.Value;

    /// <summary>A table of the blocks that take at least 1% of the Toffolis or of the rotations.</summary>
    public override string ToString() => ToString(0.01);

    /// <summary>A table of the blocks that take at least a given share of the Toffolis or of the rotations.</summary>
    /// <param name="minimumShare">From 0, which lists every block, to 1.</param>
    public string ToString(double minimumShare)
    {
        Require.That(minimumShare is >= 0 and <= 1, minimumShare, "from 0 to 1");
        var table = new StringBuilder(Row("Toffolis", "share", "rotations", "calls", "block"));
        Add(this, "");
        return table.ToString();

        void Add(CostBreakdown block, string indent)
        {
            var (toffolis, rotations) = (block.Cost.Toffolis, block.Cost.Rotations);
            AddRow(toffolis, rotations, Figures.Count(block.Calls), indent + PlainText.Short(block.Name, MaxNameLength));
            var shown = block.Parts.Where(part => IsShown(part.Cost.Toffolis, part.Cost.Rotations)).ToList();
            foreach (var part in shown)
            {
                Add(part, indent + "  ");
                (toffolis, rotations) = (toffolis - part.Cost.Toffolis, rotations - part.Cost.Rotations);
            }

            if (shown.Count > 0 && toffolis + rotations > 0 && IsShown(toffolis, rotations))
            {
                AddRow(toffolis, rotations, "", indent + (shown.Count < block.Parts.Count ? "  (the rest)" : "  (own gates)"));
            }
        }

        void AddRow(BigInteger toffolis, BigInteger rotations, string calls, string name) => table.Append('\n').Append(
            Row(Figures.Count(toffolis), Invariant($"{Share(toffolis, Cost.Toffolis):0.0%}"), Figures.Count(rotations), calls, name));

        bool IsShown(BigInteger toffolis, BigInteger rotations) =>
            Math.Max(Share(toffolis, Cost.Toffolis), Share(rotations, Cost.Rotations)) >= minimumShare;
    }

    private static BlockCall[] Merged(IEnumerable<BlockCall> calls) =>
    [
        .. calls.AggregateBy(call => (call.Block, call.IsInverse), BigInteger.Zero, (sum, call) => sum + call.Repeats)
            .Select(total => new BlockCall(total.Key.Block, total.Key.IsInverse, total.Value)),
    ];

    private static double Share(BigInteger part, BigInteger whole) => whole.IsZero ? 0 : (double)((part << 53) / whole) / (1L << 53);

    private static string Row(string toffolis, string share, string rotations, string calls, string block) =>
        $"{toffolis,10} {share,7} {rotations,10} {calls,10}  {block}";
}
