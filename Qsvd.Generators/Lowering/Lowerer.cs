using System.Globalization;
using Qsvd.Generators.Analysis.Ranges;
using Qsvd.Generators.Formulas;

namespace Qsvd.Generators.Lowering;

/// <summary>
/// Turns a formula into a fixed-point program whose entries are provably near C#'s. It tries the cheapest way first: ranges
/// by intervals, and C#'s roundings counted as error. Then it tries exact ranges, and then repeats those roundings exactly.
/// </summary>
internal sealed class Lowerer(Formula formula, LoweringRequest request, CancellationToken cancellation)
{
    // Evaluations of nodes: a survey that is always worth it, and the largest that is taken to save a formula.
    private const double QuickSurvey = 1 << 18, LargestSurvey = 1 << 26;

    // A derived MaxNorm that may be this many times too large would make the stated precision hollow.
    private const double LoosestBound = 64;

    // A circuit is kept as a list of gates, about five for each unit of size, and is written by one method with a local a step.
    private const double LargestSize = 2e6;
    private const int MostSteps = 60_000;

    private readonly WorkBudget work = new(40_000_000, cancellation);

    public static LoweringResult Lower(Formula formula, LoweringRequest request, CancellationToken cancellation) =>
        new Lowerer(formula, request, cancellation).Run();

    private static string Figure(double value) => value.ToString("G3", CultureInfo.InvariantCulture);

    /// <summary>Whether exact ranges could not mend a failure, settle a jump or spare the emulation of C#'s rounding.</summary>
    private static bool IsFinal(LoweringResult result) => result is LoweringFailure { NotFiniteAt: not null }
        || (result is FixedPointProgram { Jumps.Count: 0 } program && program.Steps.All(step => step.Block != Block.Round));

    private static double SizeOf(Step step) => step.Block switch
    {
        Block.Table or Block.Segments => step.Arguments.OfType<TableColumn>().Sum(column => column.Values.Length * (column.Format.Bits + 8) / 64.0),
        Block.Multiply or Block.MultiplyAdd or Block.Divide or Block.SquareRoot => Math.Pow(step.Inputs.Max(wire => wire.Format.Bits), 2) / 2,
        _ => step.Block <= Block.Not ? 0 : step.Inputs.Sum(wire => 2.0 * wire.Format.Bits),
    };

    private LoweringResult Run()
    {
        var (rows, columns) = (request.Rows, request.Columns);
        var evaluations = (double)rows * columns * formula.Count;
        var analysis = evaluations <= QuickSurvey
            ? RangeAnalysis.Surveyed(formula, rows, columns, cancellation)
            : RangeAnalysis.Of(formula, rows, columns, cancellation);
        var bound = MaxNormBound.Of(analysis, request.MaxNorm is not null, cancellation);
        var result = Attempt(analysis, bound);
        if (!IsFinal(result) && evaluations is > QuickSurvey and <= LargestSurvey)
        {
            analysis = RangeAnalysis.Surveyed(formula, rows, columns, cancellation);
            bound = MaxNormBound.Of(analysis, request.MaxNorm is not null, cancellation);
            result = Attempt(analysis, bound) is var surveyed && (surveyed is FixedPointProgram || result is LoweringFailure) ? surveyed : result;
        }

        var hasFloats = formula.Nodes.Any(node => node.Type == ScalarType.Single);
        for (var fidelity = hasFloats ? Fidelity.Floats : Fidelity.All; fidelity <= Fidelity.All && result is LoweringFailure { NotFiniteAt: null }; fidelity++)
        {
            result = Attempt(RangeAnalysis.Of(formula, rows, columns, cancellation, analysis.Survey, fidelity), bound) as FixedPointProgram ?? result;
        }

        return result;
    }

    private LoweringResult Attempt(RangeAnalysis analysis, MaxNormBound bound)
    {
        if (bound.NotFiniteAt is { } place)
        {
            return new LoweringFailure(formula.Real, "an entry is NaN or infinite", "Guard it with a condition.", place);
        }

        var maxNorm = request.MaxNorm ?? bound.Value;
        var largest = bound.Reached > maxNorm ? bound.Value : Math.Min(bound.Value, maxNorm * (1 + Binary.Pow2(-request.PrecisionBits - 8)));
        foreach (var part in analysis.Results)
        {
            part.Range = part.Range.Clip(-largest, largest).With(part.Range.Specials & Specials.NotFinite);
        }

        // Integers, and binary fractions that fit the entry's bits, are exact.
        var lattice = analysis.Results.Min(part => part.Range.Lattice);
        var isExact = analysis.Results.All(part => part.Exactness == Exactness.Native)
            && (!formula[formula.Real].Type.IsReal() || Binary.Log2(largest) + 2 - lattice <= (lattice >= 0 ? 64 : request.PrecisionBits + 4));
        if (!isExact && request.MaxNorm is null && !(bound.Value <= LoosestBound * bound.Reached) && bound.Reached > 0)
        {
            return new LoweringFailure(
                formula.Real,
                $"its entries could only be bounded by {Figure(bound.Value)}, while the largest that was found is {Figure(bound.Reached)}",
                "Declare MaxNorm, on which the precision depends.");
        }

        var result = Attempt(analysis, bound, Math.Max(maxNorm, largest), isExact ? 0 : 0.98);
        return result is LoweringFailure && !isExact && Attempt(analysis, bound, Math.Max(maxNorm, largest), 0.1) is FixedPointProgram tighter ? tighter : result;
    }

    /// <param name="analysis">The terms.</param>
    /// <param name="bound">What is known of the entries.</param>
    /// <param name="largest">What the entry register must hold.</param>
    /// <param name="share">The part of the allowed error that the blocks aim at. The rest is for C#'s own rounding.</param>
    private LoweringResult Attempt(RangeAnalysis analysis, MaxNormBound bound, double largest, double share)
    {
        var maxNorm = request.MaxNorm ?? bound.Value;
        var allowed = maxNorm * Binary.Pow2(-request.PrecisionBits);
        var finest = Binary.Log2(largest + allowed) - request.PrecisionBits - 2;
        var planner = new Planner(analysis, request.PrecisionBits, work);
        try
        {
            var parts = planner.Run(share * Math.Max((allowed / Math.Sqrt(analysis.Results.Length)) - Binary.Pow2(finest), allowed / 8));
            parts = share == 0 ? parts : Array.ConvertAll(parts, part => planner.Program.Truncate(part, Binary.Pow2(finest)));
            var error = Survey.Magnitude(parts[0].WorstError, parts.Length > 1 ? parts[1].WorstError : 0) * (1 + Binary.Pow2(-10));
            if (!(error <= allowed))
            {
                return new LoweringFailure(
                    (planner.FirstImprecise ?? analysis.Results[0]).Origin,
                    $"rounding can move an entry by {Figure(error)}, and PrecisionBits = {request.PrecisionBits} allows {Figure(allowed)}",
                    "Lower PrecisionBits, use double rather than float, or rewrite it so that less cancels.");
            }

            var exponent = parts.Where(part => !part.Range.Is(0)).DefaultIfEmpty(parts[0]).Min(part => part.Format.Exponent);
            var top = Math.Max(Binary.Log2(parts.Max(part => part.Range.Magnitude) + error) + 1, exponent + 1);
            var entry = new Format(Math.Min(64, top - exponent + 1), exponent, IsSigned: true);
            var steps = planner.Program.Finish([.. parts.Select(part => planner.Program.Slice(entry, part.Wire))]);
            return steps.Sum(SizeOf) > LargestSize || steps.Count > MostSteps
                ? new LoweringFailure(formula.Real, "it would take over 60,000 blocks or about ten million gates", "Use fewer operations, or a StoredMatrix.")
                : new FixedPointProgram(steps, entry, parts.Length > 1, maxNorm, error, [.. planner.Jumps], !bound.IsProvedFinite);
        }
        catch (LoweringException exception)
        {
            return new LoweringFailure(planner.Current.Origin, exception.Message, exception.WayOut);
        }
    }
}
