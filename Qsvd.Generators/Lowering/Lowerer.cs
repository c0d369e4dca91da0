using Qsvd.Generators.Analysis.Ranges;
using Qsvd.Generators.Formulas;

namespace Qsvd.Generators.Lowering;

/// <summary>
/// Turns a formula into a fixed-point program whose entries are provably near C#'s. It tries the cheapest way first: ranges
/// by intervals, and C#'s roundings counted as error. Then it tries exact ranges, and then repeats those roundings exactly.
/// </summary>
internal static class Lowerer
{
    // Evaluations of nodes: a survey that is always worth it, one that may improve a program, and one that may save a formula.
    private const double QuickSurvey = 1 << 18, ImprovingSurvey = 1 << 26, SavingSurvey = 1 << 28;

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
        if (analysis.Survey is null && evaluations <= WorthOfSurvey(result))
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

    /// <summary>Exact ranges can mend a failure, settle a jump or spare the emulation of C#'s rounding.</summary>
    private static double WorthOfSurvey(LoweringResult result) => result switch
    {
        LoweringFailure { NotFiniteAt: null } => SavingSurvey,
        FixedPointProgram { Jumps.Count: > 0 } => ImprovingSurvey,
        FixedPointProgram program when program.Steps.Any(step => step.Block == Block.Round) => ImprovingSurvey,
        _ => 0,
    };
}
