using BenchmarkDotNet.Attributes;
using Qsvd.Algorithms;
using Qsvd.Numerics;
using Qsvd.Simulation;

namespace Qsvd.Benchmarks;

/// <summary>The paper's channel on density matrices.</summary>
public class ChannelBenchmarks
{
    private const int N = 512;

    private readonly RunContext context = new();
    private readonly Kernels.Gauss256 gauss = new();
    private readonly ComplexBlock state, change = new(N, N);
    private readonly Action<ComplexBlock, ComplexBlock> step;

    public ChannelBenchmarks()
    {
        var a = RandomEnsemble.Hermitian(N, rank: 4);
        state = a.Domain.Ket(a.ToMatrix().Column(0)).ToDensity().State.Matrix(context);
        step = Channel.Of(ProductFormula.ModifiedSwap(discards: true).Exponential(a.Hamiltonian, 0.01, 1e-3, new()).Unit, 0, context)
            .NewStep(context);
    }

    [Benchmark]
    public void ChannelStep() => step(state, change);

    [Benchmark]
    public double TenThousandSteps() => Exponentiate(10_000);

    [Benchmark]
    public double TrillionSteps() => Exponentiate(1_000_000_000_000);

    private double Exponentiate(long steps) =>
        gauss.Exponentiate(gauss.Domain.Basis(0).ToDensity(), time: 0.05, new() { Steps = steps }).ErrorBound;
}
