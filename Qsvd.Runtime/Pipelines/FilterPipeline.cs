using Qsvd.Algorithms;
using Qsvd.Numerics;
using Qsvd.Simulation;
using Qsvd.States;

namespace Qsvd.Pipelines;

/// <summary>Procrustes and the pseudoinverse: the functions sign(λ) and cutoff/λ of the extended matrix.</summary>
internal static class FilterPipeline
{
    public static Pipeline<ProcrustesResult<TRows>> Procrustes<TRows>(Hamiltonian extended, PureState state, SpectralOptions? options) =>
        Of(extended, state, options ?? new(), inverts: false, outcome => new ProcrustesResult<TRows>(outcome));

    public static Pipeline<PseudoinverseResult<TColumns>> Pseudoinverse<TColumns>(
        Hamiltonian extended, PureState state, SpectralOptions? options) =>
        Of(extended, state, options ?? new(), inverts: true, outcome => new PseudoinverseResult<TColumns>(outcome));

    private static Pipeline<TResult> Of<TResult>(
        Hamiltonian extended, PureState state, SpectralOptions options, bool inverts, Func<FilterOutcome, TResult> present) =>
        new(extended, options, norm =>
        {
            var resolution = new Resolution(extended, norm() / Math.Sqrt(2));
            var cutoff = options.Cutoff * resolution.Unit;
            var estimation = Estimation(resolution, options, inverts);
            var rotation = new OutcomeRotation(
                estimation.Bits, outcome => Amplitude(estimation, outcome, cutoff, inverts), options.Tolerance / 16);
            var (rows, columns) = (extended.Block.Rows, extended.Block.Columns);
            var filter = inverts
                ? new SpectralFilter(estimation, rotation, state.Embedded(0, rows + columns), rows, columns)
                : new SpectralFilter(estimation, rotation, state.Embedded(rows, rows + columns), 0, rows);
            var subject = $"{(inverts ? "pseudoinverse" : "nearest isometry")} of {extended.Block.Format.Name}";
            var (circuit, settings) = (filter.Build("apply the " + subject), $"{options.Method}: {estimation.Description}");
            return new(circuit, 2 * estimation.Steps, settings, engine =>
            {
                var (amplitudes, outcomes) = engine.Apply(circuit, filter);
                var (kept, dropped) = Shares(filter, outcomes, engine.Context);

                // A state outside the vectors' span still seems to touch it, by the tilt and by the window's leakage.
                var tilt = Tilt(resolution, options);
                if (kept <= Math.Clamp(tilt * tilt, 1e-9, 1e-4))
                {
                    throw new ArgumentException(
                        $"state is orthogonal to the {(inverts ? "left singular vectors U" : "right singular vectors V")} above the cutoff " +
                        $"(its weight on them is {Figures.Number(kept)}), so the result would be normalised noise. " +
                        "It must overlap them: pass another ket, or lower Cutoff.", nameof(state));
                }

                var success = Heralds.Checked(amplitudes.Sum(amplitude => amplitude.SquaredMagnitude()));
                string?[] lines =
                [
                    dropped > options.Tolerance * options.Tolerance
                        ? $"DroppedWeight {Figures.Number(dropped)}: that share of the input is on singular values under the cutoff " +
                            $"{Figures.Number(cutoff)}, or on none, and is left out; lower Cutoff to keep more"
                        : null,
                    tilt > options.Tolerance
                        ? $"the entries' rounding can move the state by about {Figures.Number(tilt, 2)}, over the Tolerance; raise PrecisionBits or Cutoff"
                        : null,
                    options.IsSetByHand ? "with settings made by hand, the Tolerance is not assured" : null,
                    settings,
                    Report.Runs(circuit.Cost, success),
                ];
                return present(new(PureState.Normalised(amplitudes), success, dropped, cutoff, circuit.Cost, "The " + subject, lines));
            });
        });

    // The function jumps at the cutoff, and a peak at half of it must not reach that far. For 1/λ the error that is
    // left at twice the cutoff, about 3·variance²/outcome⁴, must also be well under the tolerance.
    private static PhaseEstimation Estimation(Resolution resolution, SpectralOptions options, bool inverts)
    {
        var shape = WindowShape.Of(options.Window ?? Window.Kaiser, options.Tolerance, options.Cutoff);
        var outcomesToCutoff = Math.Max(
            2 * shape.Lobe + 1, inverts ? Math.Pow(48 * shape.Variance * shape.Variance / options.Tolerance, 0.25) / 2 : 0);
        return resolution.Estimation(shape, options.Cutoff / outcomesToCutoff, options);
    }

    private static double Amplitude(PhaseEstimation estimation, long outcome, double cutoff, bool inverts)
    {
        var value = estimation.Eigenvalue(outcome);
        if (Math.Abs(value) < cutoff)
        {
            return 0;
        }

        // Averaged over a peak, 1/λ comes out too large by the peak's variance over λ². The divisor takes that back.
        return inverts ? cutoff / value / (1 + estimation.Shape.Variance * Math.Pow(estimation.Spacing / value, 2)) : Math.Sign(value);
    }

    private static (double Kept, double Dropped) Shares(SpectralFilter filter, IKetOutcomes outcomes, RunContext context)
    {
        var weights = outcomes.Support.Zip(outcomes.Weights(outcomes.Support, context))
            .ToLookup(pair => filter.Rotation.Amplitude(pair.First) != 0, pair => pair.Second);
        double kept = weights[true].Sum(), dropped = weights[false].Sum();
        Heralds.Checked(kept + dropped);
        return (kept / (kept + dropped), dropped / (kept + dropped));
    }

    // About how far rounding the entries turns a singular vector whose value is at the cutoff.
    private static double Tilt(Resolution resolution, SpectralOptions options)
    {
        var block = resolution.Hamiltonian.Block;
        return block.Format.EntryError * (Math.Sqrt(block.Rows) + Math.Sqrt(block.Columns)) / (options.Cutoff * resolution.Unit);
    }
}

/// <summary>What a filter's run ends with.</summary>
internal sealed record FilterOutcome(
    PureState State, double SuccessProbability, double DroppedWeight, double Cutoff, Cost Cost, string Title, string?[] Lines);
