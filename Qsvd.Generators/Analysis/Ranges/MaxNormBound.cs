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

    // Evaluations of terms that are spent to come within 0.2%, within the allowed ratio, and within a ratio that is of any use.
    private const long FirstEffort = 20_000, SecondEffort = 400_000, LastEffort = 10_000_000;
    private const double UsefulRatio = 8;

    /// <summary>Splits the matrix into boxes until the intervals come near an entry. If they do not, it computes all entries.</summary>
    /// <param name="analysis">The terms.</param>
    /// <param name="isRough">Whether any bound will do, as when the user has declared one.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static MaxNormBound Of(RangeAnalysis analysis, bool isRough, CancellationToken cancellation)
    {
        var canEnumerate = !isRough && (double)analysis.Rows * analysis.Columns <= Math.Min(MostEntries, MostWork / analysis.Formula.Count);
        var found = analysis.Survey is null ? new Search(analysis, cancellation).Run(isRough, canEnumerate) : null;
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
            (budget, results, interpreter) = (new(LastEffort, cancellation), analysis.Results, new(analysis.Formula, 5));
            var (row, column) = (analysis.Terms.Find(term => term.Op == Op.Row), analysis.Terms.Find(term => term.Op == Op.Column));
            region = new([row ?? new(default, -1, -1), column ?? new(default, -1, -1)], results, followsForms: false, budget);
            whole = new(ValueRange.Integers(0, row is null ? 0 : analysis.Rows - 1), ValueRange.Integers(0, column is null ? 0 : analysis.Columns - 1));
        }

        public MaxNormBound Run(bool isRough, bool canEnumerate)
        {
            var search = new BranchAndBound<Box>(Bound, Split);
            search.Add(whole);
            do
            {
                Sample(search.HighestCell);
            }
            while (search.Highest > reached * Ratio() && notFiniteAt is null && !budget.IsSpent && search.Split());

            return new(search.Highest, reached, notFiniteAt, ProveFinite());

            double Ratio() => budget.Spent < FirstEffort ? 1.002
                : isRough ? double.NaN
                : budget.Spent < SecondEffort ? (canEnumerate ? 1.01 : 1.9)
                : canEnumerate || reached == 0 ? double.NaN : UsefulRatio;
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

        private double Bound(Box box)
        {
            var real = region.Enclose(box.Rows, box.Columns);
            return results.Length > 1 ? Modulus(region.ResultSlots[0], region.ResultSlots[1], depth: 5) : real.Magnitude;
        }

        /// <summary>A bound on the length of two slots as a vector. It sees that (cos θ, sin θ) has length one, under sums and factors.</summary>
        private double Modulus(int x, int y, int depth)
        {
            var (p, q, a, b) = (region.Terms[x], region.Terms[y], region.Slots[x], region.Slots[y]);
            var plain = Survey.Magnitude(region[x].Magnitude, region[y].Magnitude);
            if (depth-- == 0 || a.Length == 0 || b.Length == 0 || !region[x].IsFinite || !region[y].IsFinite || p.Type != ScalarType.Double || q.Type != p.Type)
            {
                return plain;
            }

            var shared = p.Op == Op.Multiply && q.Op == p.Op ? a.Intersect(b).DefaultIfEmpty(-1).First() : -1;
            return Math.Min(plain, (1 + (4 * Binary.Roundoff)) * ((p.Op, q.Op) switch
            {
                (Op.Negate, _) => Modulus(a[0], y, depth),
                (_, Op.Negate) => Modulus(x, b[0], depth),
                (Op.Cos, Op.Sin) or (Op.Sin, Op.Cos) when a[0] == b[0] => 1,
                _ when shared >= 0 => region[shared].Magnitude * Modulus(a[0] + a[1] - shared, b[0] + b[1] - shared, depth),
                (Op.Divide, Op.Divide) when a[1] == b[1] && region[a[1]].IsFinite => Modulus(a[0], b[0], depth) / region[a[1]].Gap,
                (Op.Add or Op.Subtract, Op.Add or Op.Subtract) => Modulus(a[0], b[0], depth) + Modulus(a[1], b[1], depth),
                (Op.Select, Op.Select) when a[0] == b[0] => Math.Max(Modulus(a[1], b[1], depth), Modulus(a[2], b[2], depth)),
                _ => plain,
            }));
        }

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
