using Qsvd.Algorithms;
using Qsvd.Simulation;

namespace Qsvd.Pipelines;

/// <summary>A circuit with its settings fixed, and the way to get a result from an engine that runs it.</summary>
internal sealed record Job<TResult>(Circuit Circuit, BigInteger Steps, string Settings, Func<Simulator, TResult> Run);

/// <summary>A pipeline before its settings are fixed. Most need ‖A‖F for that, which a plan may sample and a run sums.</summary>
/// <param name="hamiltonian">The Hermitian matrix that the circuit acts with.</param>
/// <param name="options">The user's options.</param>
/// <param name="design">Makes the job, and asks for the Hermitian matrix's Frobenius norm if it needs it.</param>
internal sealed class Pipeline<TResult>(Hamiltonian hamiltonian, PipelineOptions options, Func<Func<double>, Job<TResult>> design)
{
    public Plan<TResult> Plan()
    {
        var norm = new Lazy<double>(() => hamiltonian.BlockWeight * hamiltonian.Block.PlannedNorm(options.Seed, options.CancellationToken));
        var job = design(() => norm.Value);
        return new(job, norm.IsValueCreated && !hamiltonian.Block.IsSummable, Run);
    }

    public TResult Run()
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        var engine = Simulator.For(hamiltonian, options);
        var result = design(() => engine.Matrix.FrobeniusNorm()).Run(engine);
        engine.Context.Complete();
        return result;
    }
}
