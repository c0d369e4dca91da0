using Qsvd.Algorithms;
using Qsvd.Circuits;
using Qsvd.Numerics;
using Qsvd.Simulation;
using Qsvd.States;

namespace Qsvd.Pipelines;

/// <summary>Exponentiation, of a ket by heralded steps and of a density state by the paper's channel.</summary>
internal static class EvolutionPipeline
{
    public static Pipeline<EvolutionResult<Ket<TSpace>>> Of<TSpace>(
        Hamiltonian hamiltonian, PureState start, double time, EvolutionOptions? options) =>
        Of(hamiltonian, start, time, options ?? new(), (engine, circuit, evolution) =>
        {
            var amplitudes = engine.Evolve(circuit, evolution, start);
            var success = Heralds.Checked(amplitudes.Sum(amplitude => amplitude.SquaredMagnitude()));
            return (new Ket<TSpace>(PureState.Normalised(amplitudes)), success);
        });

    public static Pipeline<EvolutionResult<DensityState<TSpace>>> Of<TSpace>(
        Hamiltonian hamiltonian, MixedState start, double time, EvolutionOptions? options) =>
        Of(hamiltonian, start, time, options ?? new(), (engine, circuit, evolution) =>
            (new DensityState<TSpace>(new MixedState(engine.Evolve(circuit, evolution, start))), 1));

    private static Pipeline<EvolutionResult<TState>> Of<TState>(
        Hamiltonian hamiltonian, IInputState start, double time, EvolutionOptions options,
        Func<Simulator, Circuit, Evolution, (TState State, double Success)> run)
    {
        Require.That(double.IsFinite(time), time, "a finite number");
        var method = Method.Of(options, discards: start is MixedState);

        // The entries' rounding and the simulator's own take their part of the tolerance first, up to half of it.
        var rounding = 2 * hamiltonian.RoundingNorm * Math.Abs(time);
        var floor = rounding + 4e-11 + 1e-14 * hamiltonian.MaxNorm * Math.Abs(time) / hamiltonian.Ancilla.Scale;
        var evolution = method.Exponential(hamiltonian, time, Math.Max(options.Tolerance - floor, options.Tolerance / 2), options);
        var bound = Math.Min(2, evolution.Error + floor);
        return new(hamiltonian, options, _ =>
        {
            var builder = new CircuitBuilder("exponentiate " + hamiltonian.Entries.Format.Name);
            builder.Notes.Add(Invariant($"target ends in exp(-i A {time:R}) applied to the start state."));
            var target = builder.Declare("target", hamiltonian.IndexWidth);
            builder.Call(start.Preparation, target);
            builder.Call(evolution.Circuit, target);
            var (circuit, settings) =
                (builder.Build(), $"{options.Method}: time {Figures.Number(time, 6)} in {Figures.Count(evolution.Steps)} steps");
            return new(circuit, evolution.Steps, settings, engine =>
            {
                var (state, success) = run(engine, circuit, evolution);
                return new(state, success, evolution.Steps, bound, circuit.Cost, Report.Of(
                    "Exponential of " + hamiltonian.Entries.Format.Name, $"state: {state}",
                    Report.Bound(bound, options.Tolerance, rounding), settings,
                    Report.Runs(circuit.Cost, success)));
            });
        });
    }
}
