using Qsvd.Generators.Analysis.Ranges;
using Qsvd.Generators.Formulas;

namespace Qsvd.Generators.Lowering;

/// <summary>
/// Turns a formula into a fixed-point program whose entries are provably near C#'s. It tries the cheapest way first: ranges
/// by intervals, and C#'s roundings counted as error. Then it tries exact ranges, and then repeats those roundings exactly.
/// </summary>
internal static class Lowerer
{
    // Evaluations of nodes: a survey that is always worth it, and the largest that is taken to improve a result.
    private const double QuickSurvey = 1 << 18, LargestSurvey = 1 << 26;

    // Evaluations of terms for all tables and fits together.
    private const long MostWork = 40_000_000;

    public static LoweringResult Lower(Formula formula, LoweringRequest request, CancellationToken cancellation)
    {
        var (rows, columns, work) = (request.Rows, request.Columns, new WorkBudget(MostWork, cancellation));
        var evaluations = (double)rows * columns * formula.Count;
        var analysis = evaluations <= QuickSurvey
            ? RangeAnalysis.Surveyed(formula, rows, columns, cancellation)
            : RangeAnalysis.Of(formula, rows, columns, cancellation);
        var bound = MaxNormBound.Of(analysis, isRough: request.MaxNorm is not null, cancellation);
        var result = new Attempt(analysis, bound, request, work).Run();
        if (MayGainFromSurvey(result) && evaluations is > QuickSurvey and <= LargestSurvey)
        {
            analysis = RangeAnalysis.Surveyed(formula, rows, columns, cancellation);
            bound = MaxNormBound.Of(analysis, isRough: false, cancellation);
            var surveyed = new Attempt(analysis, bound, request, work).Run();
            result = surveyed is FixedPointProgram || result is LoweringFailure ? surveyed : result;
        }

        var fidelity = formula.Nodes.Any(node => node.Type == ScalarType.Single) ? Fidelity.Floats : Fidelity.All;
        for (; fidelity <= Fidelity.All && result is LoweringFailure { NotFiniteAt: null }; fidelity++)
        {
            var pinned = analysis.With(fidelity, formula, cancellation);
            result = new Attempt(pinned, bound, request, work).Run() as FixedPointProgram ?? result;
        }

        return result;
    }

    /// <summary>Whether exact ranges could mend a failure, settle a jump or spare the emulation of C#'s rounding.</summary>
    private static bool MayGainFromSurvey(LoweringResult result) => result is FixedPointProgram program
        ? program.Jumps.Count > 0 || program.Steps.Any(step => step.Block == Block.Round)
        : result is LoweringFailure { NotFiniteAt: null };
}
