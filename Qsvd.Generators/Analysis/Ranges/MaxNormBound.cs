using Qsvd.Generators.Formulas;

namespace Qsvd.Generators.Analysis.Ranges;

/// <summary>A bound on the magnitude of a formula's finite entries.</summary>
/// <param name="Value">The bound.</param>
/// <param name="Reached">The largest magnitude of an entry that was computed.</param>
/// <param name="NotFiniteAt">An entry that is NaN or infinite, if one was found.</param>
/// <param name="IsProvedFinite">Whether no entry can be.</param>
internal sealed record MaxNormBound(double Value, double Reached, (long Row, long Column)? NotFiniteAt, bool IsProvedFinite)
{
    /// <summary>The most entries that are ever computed one by one, and the most evaluations of nodes that this may take.</summary>
    private const long MostEntries = 1 << 22, MostWork = 1 << 28;

    private const long FirstEffort = 20_000, SecondEffort = 400_000;

    public static bool CanEnumerate(Formula formula, long rows, long columns) =>
        (double)rows * columns <= Math.Min(MostEntries, MostWork / formula.Count);

    /// <summary>Splits the matrix into boxes until the intervals come near an entry. If they do not, it computes all entries.</summary>
    public static MaxNormBound Of(RangeAnalysis analysis, CancellationToken cancellation)
    {
        var canEnumerate = CanEnumerate(analysis.Formula, analysis.Rows, analysis.Columns);
        var found = analysis.Survey is null ? new Search(analysis, cancellation).Run(canEnumerate ? 1.01 : 1.9) : null;
        if (found is not null && (!canEnumerate || found.NotFiniteAt is not null || (found.IsProvedFinite && found.Value <= 1.01 * found.Reached)))
        {
            return found;
        }

        var all = analysis.Survey ?? Survey.Take(analysis.Formula, analysis.Results, [], analysis.Rows, analysis.Columns, cancellation);
        return new(all.Largest, all.Largest, all.NotFiniteAt, all.NotFiniteAt is null);
    }

    private readonly record struct Box(ValueRange Rows, ValueRange Columns);

    private sealed class Search
    {
        private readonly WorkBudget budget;
        private readonly Term[] results;
        private readonly Interpreter interpreter;
        private readonly Region region;
        private readonly Box whole;
        private double reached;
        private (long, long)? notFiniteAt;

        public Search(RangeAnalysis analysis, CancellationToken cancellation)
        {
            (budget, results, interpreter) = (new(SecondEffort, cancellation), analysis.Results, new(analysis.Formula, 5));
            var (row, column) = (analysis.Terms.Find(term => term.Op == Op.Row), analysis.Terms.Find(term => term.Op == Op.Column));
            region = new([row ?? new(default, -1, -1), column ?? new(default, -1, -1)], results, followsForms: false, budget);
            whole = new(ValueRange.Integers(0, row is null ? 0 : analysis.Rows - 1), ValueRange.Integers(0, column is null ? 0 : analysis.Columns - 1));
        }

        public MaxNormBound Run(double allowedRatio)
        {
            var search = new BranchAndBound<Box>(Bound, Split);
            search.Add(whole);
            do
            {
                Sample(search.HighestCell);
            }
            while (search.Highest > reached * (budget.Spent < FirstEffort ? 1.002 : allowedRatio) && notFiniteAt is null && !budget.IsSpent && search.Split());

            return new(search.Highest, reached, notFiniteAt, ProveFinite());
        }

        private static Box[] Split(Box box) => box.Rows.Count >= box.Columns.Count
            ? Array.ConvertAll(RangeAnalysis.Halves(box.Rows), rows => box with { Rows = rows })
            : Array.ConvertAll(RangeAnalysis.Halves(box.Columns), columns => box with { Columns = columns });

        /// <summary>Follows the boxes where the intervals allow a NaN or an infinity, down to single entries.</summary>
        private bool ProveFinite()
        {
            var doubtful = new Stack<Box>([whole]);
            for (var end = budget.Spent + (4 * FirstEffort); doubtful.Count > 0 && notFiniteAt is null && budget.Spent < end;)
            {
                var box = doubtful.Pop();
                region.Enclose(box.Rows, box.Columns);
                if (region.ResultSlots.Any(slot => !region[slot].IsFinite))
                {
                    Sample(box);
                    Array.ForEach(Split(box), doubtful.Push);
                }
            }

            return doubtful.Count == 0 && notFiniteAt is null;
        }

        private double Bound(Box box) =>
            Survey.Magnitude(region.Enclose(box.Rows, box.Columns).Magnitude, results.Length > 1 ? region[region.ResultSlots[1]].Magnitude : 0);

        private void Sample(Box box)
        {
            var (top, bottom, left, right) = ((long)box.Rows.Low, (long)box.Rows.High, (long)box.Columns.Low, (long)box.Columns.High);
            ReadOnlySpan<long> js = [top, top, bottom, bottom, (top + bottom) / 2], ks = [left, right, left, right, (left + right) / 2];
            interpreter.Run(js, ks);
            budget.Spend(region.Terms.Length);
            for (var lane = 0; lane < js.Length; lane++)
            {
                var magnitude = Survey.MagnitudeAt(interpreter, results, lane);
                notFiniteAt ??= Binary.IsFinite(magnitude) ? null : (js[lane], ks[lane]);
                reached = Binary.IsFinite(magnitude) ? Math.Max(reached, magnitude) : reached;
            }
        }
    }
}
