using BenchmarkDotNet.Attributes;

namespace Qsvd.Benchmarks;

/// <summary>Whole pipelines. Each call makes a new matrix, so building the circuit and running it on every entry are counted.</summary>
public class PipelineBenchmarks
{
    [Benchmark]
    public object Svd1024() => new Kernels.Sheared1024().Svd();

    [Benchmark]
    public object Svd4096() => new Kernels.Sheared4096().Svd();

    [Benchmark]
    public object Procrustes4096()
    {
        var a = new Kernels.Sheared4096();
        return a.Procrustes(a.Domain.Basis(3));
    }

    [Benchmark]
    public object Pseudoinverse4096()
    {
        var a = new Kernels.Sheared4096();
        return a.Pseudoinverse(a.Codomain.Basis(3));
    }

    [Benchmark]
    public object PlanSvd40() => new Kernels.Gauss40().PlanSvd().Cost;
}
