using BenchmarkDotNet.Attributes;

namespace Qsvd.Benchmarks;

/// <summary>Time and allocation at the samples' size and at ten times it, and on the matrices that suit the method least.</summary>
[MemoryDiagnoser]
public class GrowthBenchmarks
{
    private readonly StoredMatrix fullRank = RandomEnsemble.Rectangular(200, 200, rank: 200);

    [Benchmark]
    public object Job64() => Job(new Kernels.Gauss64());

    [Benchmark]
    public object Job640() => Job(new Kernels.Gauss640());

    [Benchmark]
    public object FullRank200() => fullRank.Svd();

    private static object[] Job<TSpace>(HermitianMatrix<TSpace> a) => [a.VerifyOracle(), a.Svd(), a.Pseudoinverse(a.Codomain.Basis(3))];
}
