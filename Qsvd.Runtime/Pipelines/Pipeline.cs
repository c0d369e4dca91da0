using Qsvd.Algorithms;
using Qsvd.Numerics;
using Qsvd.Simulation;

namespace Qsvd.Pipelines;

/// <summary>A circuit with its settings fixed, and the way to get a result from an engine that runs it.</summary>
internal sealed record Job<TResult>(Circuit Circuit, BigInteger Steps, string Settings, Func<Simulator, TResult> Run)
{
    /// <summary>Refuses at once if what the run must hold cannot fit.</summary>
    public Action<RunContext>? RequireRoom { get; init; }
}

/// <summary>A pipeline before its settings are fixed. Most need ‖A‖F for that, which a plan may sample and a run sums.</summary>
/// <param name="hamiltonian">The Hermitian matrix that the circuit acts with.</param>
/// <param name="options">The user's options.</param>
/// <param name="design">Makes the job, and asks for the Hermitian matrix's Frobenius norm if it needs it.</param>
internal sealed class Pipeline<TResult>(Hamiltonian hamiltonian, PipelineOptions options, Func<Func<double>, Job<TResult>> design)
{
    public Plan<TResult> Plan()
    {
        var norm = new Lazy<double>(PlannedNorm);
        var job = design(() => norm.Value);
        return new(job, norm.IsValueCreated && !hamiltonian.Block.IsSummable, Run);
    }

    public TResult Run()
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        var engine = Simulator.For(hamiltonian, options);

        // Summing the norm of a large matrix takes long, so a refusal must not wait for it.
        if (!hamiltonian.Block.IsSummable)
        {
            Admitted(design(PlannedNorm), engine);
        }

        var result = Admitted(design(() => engine.Matrix.FrobeniusNorm()), engine).Run(engine);
        engine.Context.Complete();
        return result;
    }

    private static Job<TResult> Admitted(Job<TResult> job, Simulator engine)
    {
        engine.Admit(job.Circuit);
        job.RequireRoom?.Invoke(engine.Context);
        return job;
    }

    private double PlannedNorm() => hamiltonian.BlockWeight * hamiltonian.Block.PlannedNorm(options.Seed, options.CancellationToken);
}
