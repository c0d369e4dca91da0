using Qsvd.Generators.Analysis;
using Qsvd.Generators.Analysis.Sampling;
using Qsvd.Generators.Diagnostics;
using Qsvd.Generators.Formulas;

namespace Qsvd.Generators.Compiling;

/// <summary>
/// Takes a formula to its circuit. A quick sample comes first; a thorough search follows only for what cannot be proved, so
/// that an ordinary oracle costs little build time.
/// </summary>
internal sealed class OracleCompiler(MatrixModel matrix, CancellationToken cancellation)
{
    private readonly MatrixShape shape = matrix.Shape;
    private readonly ErrorSearch search = new(matrix, cancellation);
    private readonly List<string> onlySampled = [];

    public CompiledOracle Compile()
    {
        try
        {
            if (FindFault() is { } fault)
            {
                return new FailedOracle(fault);
            }

            var peak = FindPeak(isThorough: shape.MaxNorm is not null);
            return (search.FindNotFinite(peak) ?? FindAsymmetry(peak) ?? search.FindOverBound(peak)) is { } error
                ? new FailedOracle(error)
                : Lower(peak);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // An exception would cost the user every other oracle of the project, with only a warning to show for it.
            return new FailedOracle(new Finding(Rule.PastLimit, Wording.InternalError(exception)));
        }
    }

    private Finding? FindFault() => matrix.Faults.Events.Count == 0
        ? null
        : search.FindFault(Thorough(matrix.Faults.Conditions, "that the method never throws"));

    private Peak FindPeak(bool isThorough) =>
        Peak.Find(matrix, isThorough ? Thorough(matrix.Entry, "the declared MaxNorm") : EntrySample.Quick(shape, matrix.Entry), cancellation);

    private Finding? FindAsymmetry(Peak peak) => !shape.IsHermitian || new Symmetry(matrix.Entry).IsProvedHermitian()
        ? null
        : search.FindAsymmetry(Thorough(matrix.Entry, "the symmetry"), peak.Magnitude);

    private EntrySample Thorough(Formula formula, string claim)
    {
        var sample = EntrySample.Thorough(shape, formula);
        if (!sample.IsComplete)
        {
            onlySampled.Add(claim);
        }

        return sample;
    }

    private FailedOracle Lower(Peak peak) => new(search.FindNotFinite(peak.IsExact ? peak : FindPeak(isThorough: true))
        ?? new Finding(Rule.PastLimit, "This version of Qsvd cannot lower formulas to circuits."));
}
