using Qsvd.Algorithms;
using Qsvd.Pipelines;
using Qsvd.Simulation;

namespace Qsvd;

/// <summary>The exact distribution of a phase estimation's outcomes.</summary>
public abstract class PhaseDistribution : PipelineResult
{
    private const int ShownPeaks = 4;

    private readonly PhaseEstimation estimation;
    private readonly string settings;

    private protected PhaseDistribution(PhaseEstimation estimation, double[] weights, Cost cost, string settings)
        : base(cost, Heralds.Checked(weights.Sum()))
    {
        (this.estimation, this.settings) = (estimation, settings);
        var total = weights.Sum();
        Probabilities = Array.AsReadOnly(Array.ConvertAll(weights, weight => weight / total));
    }

    /// <summary>The probability of each value of the phase register, in a run that succeeds.</summary>
    public IReadOnlyList<double> Probabilities { get; }

    /// <summary>The eigenvalue that an outcome stands for, in the matrix's own units.</summary>
    public double Eigenvalue(long outcome)
    {
        Require.Index(outcome, estimation.Outcomes);
        return estimation.Eigenvalue(outcome);
    }

    /// <summary>The outcomes of as many successful runs. The same seed gives the same outcomes.</summary>
    public IReadOnlyList<int> Sample(int shots, int seed = 0)
    {
        Require.That(shots >= 0, shots, "0 or more");
        new RunContext().RequireMemory(4.0 * shots, "That many shots", "Take fewer, or read Probabilities, which is exact.");
        var (cumulative, sum) = (new double[Probabilities.Count], 0.0);
        for (var outcome = 0; outcome < cumulative.Length; outcome++)
        {
            cumulative[outcome] = sum += Probabilities[outcome];
        }

        var random = new SeededRandom(seed);
        return Enumerable.Range(0, shots).Select(_ => Array.BinarySearch(cumulative, random.NextDouble() * sum)).Select(at => at < 0 ? ~at : at).ToArray();
    }

    /// <summary>The likeliest peaks, the settings and the cost.</summary>
    public override string ToString()
    {
        var count = Probabilities.Count;
        var peaks = Enumerable.Range(0, count)
            .Where(k => Probabilities[k] > 1e-6 && Probabilities[k] >= Probabilities[(k + 1) % count] && Probabilities[k] >= Probabilities[(k + count - 1) % count])
            .OrderByDescending(k => Probabilities[k]).Take(ShownPeaks)
            .Select(k => $"outcome {k}: eigenvalue {Figures.Number(Eigenvalue(k), 6)}, probability {Figures.Number(Probabilities[k])}");
        return Report.Of(
            $"The phases of {estimation.Unit.Hamiltonian.Entries.Format.Name}, in steps of up to {Figures.Number(estimation.Spacing)}; the highest peaks:",
            [.. peaks, settings, Report.Runs(Cost, SuccessProbability)]);
    }
}

/// <summary>A phase estimation's outcomes, and the state that each leaves.</summary>
/// <typeparam name="TState">A ket or a density state, as the input was.</typeparam>
public sealed class PhaseEstimationResult<TState> : PhaseDistribution
{
    private readonly double leastWeight;
    private readonly Func<long, TState> stateAfter;

    internal PhaseEstimationResult(
        PhaseEstimation estimation, double[] weights, double leastWeight, Func<long, TState> stateAfter, Cost cost, string settings)
        : base(estimation, weights, cost, settings) => (this.leastWeight, this.stateAfter) = (leastWeight, stateAfter);

    /// <summary>The normalised state that is left when the register reads this outcome.</summary>
    public TState StateAfter(long outcome)
    {
        Require.Index(outcome, Probabilities.Count);
        Require.That(Probabilities[(int)outcome] > leastWeight, outcome, $"an outcome that can occur, and its probability is under {Figures.Number(leastWeight)}");
        return stateAfter(outcome);
    }
}
