using Qsvd.Generators.Formulas;

namespace Qsvd.Generators.Analysis.Ranges;

/// <summary>Which of C#'s roundings a circuit repeats exactly, rather than counting them as error.</summary>
internal enum Fidelity
{
    None,
    Floats,
    All,
}

/// <summary>
/// The range of every term of a formula, and its structure: what is linear, what is exact, and what depends on one value.
/// Intervals that follow branches give the ranges at any size; a <see cref="Survey"/> makes them exact.
/// </summary>
internal sealed class RangeAnalysis
{
    // A range is split to within a percent if that is quick. A quotient's is split further, as long as it is far off.
    private const int QuickSplits = 96, MostSplits = 2500;

    private readonly WorkBudget budget;
    private readonly LinearForms forms;

    private RangeAnalysis(Formula formula, long rows, long columns, Fidelity fidelity, Func<RangeAnalysis, List<Term>, Survey?> survey, CancellationToken cancellation)
    {
        (Rows, Columns, Fidelity) = (rows, columns, fidelity);
        (budget, forms) = (new(600_000, cancellation), new(Analyse));
        var alternatives = Alternatives.Of(formula);
        (var terms, Results) = TermGraph.Build(alternatives, formula.Results);
        Formula = alternatives.Formula;
        Survey = survey(this, terms);
        terms.ForEach(Analyse);
    }

    /// <summary>The formula with its <see cref="Alternatives"/>, which <see cref="Term.Index"/> refers to.</summary>
    public Formula Formula { get; }

    public Fidelity Fidelity { get; }

    public long Rows { get; }

    public long Columns { get; }

    public Survey? Survey { get; }

    /// <summary>All terms, by <see cref="Term.Order"/>.</summary>
    public List<Term> Terms { get; } = [];

    public Term[] Results { get; }

    /// <summary>By intervals, or with the survey of an earlier analysis of the same formula.</summary>
    public static RangeAnalysis Of(Formula formula, long rows, long columns, CancellationToken cancellation, Survey? survey = null, Fidelity fidelity = Fidelity.None) =>
        new(formula, rows, columns, fidelity, (_, _) => survey, cancellation);

    /// <summary>By computing every entry.</summary>
    public static RangeAnalysis Surveyed(Formula formula, long rows, long columns, CancellationToken cancellation) => new(
        formula, rows, columns, Fidelity.None, (self, terms) => Survey.Take(self.Formula, self.Results, terms, rows, columns, cancellation), cancellation);

    /// <summary>The two halves of a range that has more than one value.</summary>
    public static ValueRange[] Halves(ValueRange range)
    {
        var middle = range.Low < 0 && range.High > 0 ? 0 : Math.Min((range.Low / 2) + (range.High / 2), Binary.Previous(range.High));
        return range.Low < range.High ? [range.Clip(range.Low, middle), range.Clip(Binary.Next(middle), range.High)] : [];
    }

    private static bool CanRoundAsCSharp(Term term) => term.Op is Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Sqrt or Op.Convert
        && (term.Range.Gap >= Binary.Pow2(term.Type.FinestExponent() + term.Type.Precision()) || term.Op is Op.Add or Op.Subtract);

    private static Exactness Least(IEnumerable<Term> terms) => terms.Select(term => term.Exactness).Append(Exactness.Native).Min();

    private static Exactness ExactnessOf(Term term)
    {
        if (term.IsConstant || !term.Type.IsReal() || term.IsPinned || term.Op is >= Op.Floor and <= Op.Round)
        {
            return Exactness.Native;
        }

        return term.Form is { Noise.IsZero: true } form ? Least(form.Parts.Select(part => part.Term))
            : term.Substitute is { } substitute ? (term.Rounds ? Exactness.Never : substitute.Exactness)
            : !term.Rounds ? Least(term.Operands)
            : CanRoundAsCSharp(term) && Least(term.Operands) != Exactness.Never ? Exactness.Emulated
            : Exactness.Never;
    }

    private void Analyse(Term term)
    {
        budget.Spend(0);
        term.OperandRanges = Array.ConvertAll(term.Operands, term.Guard.RangeOf);
        term.Difference = term.Op.IsComparison() && Survey is not null ? Survey.DifferenceOf(term) : ValueRange.All;
        term.Range &= term.Op switch
        {
            Op.Constant => ValueRange.Point(term.Node.Value),
            Op.Row or Op.Column => ValueRange.Integers(0, (term.Op == Op.Row ? Rows : Columns) - 1),
            _ => RangeRules.Apply(term, term.OperandRanges) & (term.Index >= 0 && Survey is not null ? Survey.RangeOf(term) : ValueRange.All),
        };
        if (term.Operands.Length > 0 && term.Weights is null && !term.IsConstant)
        {
            Classify(term);
        }

        // A new basis has been added by now, so it comes before its first user.
        term.Order = Terms.Count;
        Terms.Add(term);
        term.Exactness = term.Weights is null ? Exactness.Never : Least(term.Operands);
        term.Dependence = Dependence.Of(term);
        ReplayAtRoot(term);
        Tighten(term);
        term.Exactness = term.Weights is null ? ExactnessOf(term) : term.Exactness;
        if (term is { Exactness: Exactness.Never, Weights: null, Dependence: { IsTabular: true, IsReplayable: true, Argument.Range.IsFinite: true } })
        {
            (term.Exactness, term.IsExactOnlyByTable) = (Exactness.Emulated, true);
        }
    }

    private void Classify(Term term)
    {
        var (a, b) = (term.OperandRanges[0], term.OperandRanges[term.Operands.Length > 1 ? 1 : 0]);
        (term.Rounds, term.Wraps, term.Absorbs) = (RangeRules.Rounds(term, a, b), RangeRules.Wraps(term, a, b), RangeRules.Absorbs(term, a, b));
        term.Substitute = Alternatives.Choose(term);
        term.Absorbs &= !term.Operands.Contains(term.Substitute);

        // A math library gives a power exactly if a double can hold it.
        if (term is { Op: Op.Pow, Substitute: { Exactness: Exactness.Native, IsPinned: false } product } && term.Range.IsFinite && product.Range.Bits <= term.Type.Precision())
        {
            (term.Rounds, term.Range) = (false, term.Range & product.Range.With(Specials.Zero));
        }

        term.IsPinned = term.Rounds && Fidelity >= (term.Type == ScalarType.Single ? Fidelity.Floats : Fidelity.All)
            && CanRoundAsCSharp(term) && !term.Absorbs && Least(term.Operands) != Exactness.Never;
        term.Form = forms.Of(term);
        var byForm = term.Form is { IsTraceable: true } form ? term.Guard.RangeOf(form) : ValueRange.All;
        if (!term.Op.IsComparison())
        {
            term.Range &= byForm;
        }
        else if (!term.Absorbs && !a.IsEmpty && !b.IsEmpty)
        {
            term.Difference &= byForm;
            term.Range &= RealRanges.Compare(term.Op, term.Difference & RealRanges.Add(a, -b));
        }
    }

    /// <summary>If C# gives exactly zero where a noisy form is zero, as j/n − 0.5 does, its other values keep their distance.</summary>
    private void ReplayAtRoot(Term term)
    {
        if (term is { Form: { IsTraceable: true, HasExactRoot: true, VanishesAtRoot: false } form, Dependence: { IsReplayable: true } dependence }
            && dependence.Argument == form.Basis && !term.Op.IsComparison() && !budget.IsSpent && form.Basis.Range.Contains(form.Root)
            && Region.Of(term, budget).Enclose(form.Basis.Range.Clip(form.Root, form.Root)).Is(0))
        {
            term.Form = form with { IsExactAtRoot = true };
            term.Range &= term.Guard.RangeOf(term.Form);
        }
    }

    /// <summary>Intervals overestimate where both operands depend on one value, as in x·(1 − x). Splitting its range mends that.</summary>
    private void Tighten(Term term)
    {
        if ((Survey is not null && term.Index >= 0) || budget.IsSpent || term.Dependence is not { IsByForm: false } dependence || term.Weights is not null
            || term.Op is not (Op.Add or Op.Subtract or Op.Multiply or Op.Divide) || term.IsSquare || term.A.IsConstant || term.B.IsConstant
            || !dependence.Argument.Range.IsFinite)
        {
            return;
        }

        var region = Region.Of(term, budget);
        var scale = 0.0;
        term.Range = term.Range.Clip(-Highest(-1), Highest(1)).With(term.Range.Specials & Specials.NotFinite);

        double Highest(int sign)
        {
            var search = new BranchAndBound<ValueRange>(Bound, Halves);
            search.Add(term.Guard.RangeOf(dependence.Argument));
            for (var (splits, reached) = (0, double.NegativeInfinity); splits < (term.Op == Op.Divide ? MostSplits : QuickSplits) && !budget.IsSpent && search.Split(); splits++)
            {
                var cell = search.HighestCell;
                reached = Math.Max(reached, Bound(cell.Clip(cell.Low, cell.Low)));
                scale = Binary.IsFinite(reached) ? Math.Max(scale, Math.Abs(reached)) : scale;
                if (Binary.IsFinite(reached) && search.Highest - reached <= (splits < QuickSplits ? Math.Abs(reached) / 256 : Math.Max(Math.Abs(reached), scale) / 8))
                {
                    break;
                }
            }

            return search.Highest;

            double Bound(ValueRange cell) => region.Enclose(cell) is var range && sign > 0 ? range.High : -range.Low;
        }
    }
}
