using Qsvd.Branches;
using Qsvd.Circuits;
using Qsvd.Numerics;

namespace Qsvd.Simulation;

/// <summary>The gate engine's last state, sorted by the value of the phase register, which may be empty.</summary>
internal sealed class FinalBranches : IKetOutcomes, IDensityOutcomes
{
    private readonly ILookup<long, (int Index, int Label, Complex Amplitude)> byOutcome;
    private readonly int dimension;
    private readonly int bits;

    public FinalBranches(SparseState state, Register phase, Register target, int dimension)
    {
        (this.dimension, bits) = (dimension, phase.Count);
        ulong[] outcomes = state.Read(phase), indices = state.Read(target), labels = state.Read(state.Environment);

        // Rounding leaves traces on indices past the dimension, where a cancellation is not exact.
        byOutcome = Enumerable.Range(0, state.Count)
            .Where(branch => indices[branch] < (ulong)dimension || state.Amplitudes[branch].SquaredMagnitude() > 1e-24)
            .ToLookup(branch => (long)outcomes[branch],
                branch => ((int)indices[branch], (int)labels[branch], state.Amplitudes[branch] * Math.Sqrt(state.Survival)));
        Support = [.. byOutcome.Select(group => group.Key).Order()];
    }

    public long[] Support { get; }

    public double[] Probabilities => [.. Enumerable.Range(0, 1 << bits).Select(outcome => Weight(outcome))];

    public double[] Weights(long[] outcomes, RunContext context) => Array.ConvertAll(outcomes, Weight);

    public ComplexBlock States(long[] outcomes, RunContext context)
    {
        var states = new ComplexBlock(outcomes.Length, dimension);
        for (var row = 0; row < outcomes.Length; row++)
        {
            foreach (var (index, _, amplitude) in byOutcome[outcomes[row]])
            {
                states[row, index] = amplitude;
            }
        }

        return states;
    }

    public ComplexBlock StateAfter(long outcome, RunContext context)
    {
        var factors = new ComplexBlock(dimension, byOutcome[outcome].Select(branch => branch.Label + 1).DefaultIfEmpty().Max());
        foreach (var (index, label, amplitude) in byOutcome[outcome])
        {
            factors[index, label] = amplitude;
        }

        return ComplexBlock.Multiply(factors, factors.View.Adjoint, context);
    }

    private double Weight(long outcome) => byOutcome[outcome].Sum(branch => branch.Amplitude.SquaredMagnitude());
}
