namespace Qsvd.Benchmarks;

internal static partial class Kernels
{
    [MatrixOracle(1024, 1024, Name = "Sheared1024")]
    [MatrixOracle(4096, 4096, Name = "Sheared4096")]
    [MatrixOracle(16384, 16384, Name = "Sheared16384")]
    [MatrixOracle(32768, 32768, Name = "Sheared32768")]
    public static double Sheared(int j, int k, int rows, int columns)
    {
        var d = (j - 0.9 * k) / rows;
        return Math.Exp(-8 * d * d);
    }

    [HermitianOracle(16, Name = "Gauss16")]
    [HermitianOracle(64, Name = "Gauss64")]
    [HermitianOracle(640, Name = "Gauss640")]
    [HermitianOracle(256, Name = "Gauss256")]
    [HermitianOracle(1L << 40, Name = "Gauss40")]
    public static double Gauss(long j, long k, long n)
    {
        var d = (double)(j - k) / n;
        return Math.Exp(-8 * d * d);
    }
}
