namespace Qsvd.Samples;

/// <summary>The samples' matrices, as plain C#. Each attribute generates a class with an oracle circuit and the pipelines.</summary>
internal static partial class Kernels
{
    /// <summary>Shaw's kernel: light through a narrow slit.</summary>
    [HermitianOracle(64)]
    public static double Shaw(int j, int k, int n)
    {
        var s = Math.PI * ((j + 0.5) / n - 0.5);
        var t = Math.PI * ((k + 0.5) / n - 0.5);
        var u = Math.PI * (Math.Sin(s) + Math.Sin(t));
        var amplitude = (Math.Cos(s) + Math.Cos(t)) * (u == 0 ? 1 : Math.Sin(u) / u);
        return Math.PI / n * amplitude * amplitude;
    }

    /// <summary>The vertical pull at the surface of a line of mass at depth d.</summary>
    [HermitianOracle(64)]
    public static double Gravity(int j, int k, int n)
    {
        const double D = 0.25;
        var s = (j + 0.5) / n;
        var t = (k + 0.5) / n;
        return D / (n * Math.Pow(D * D + (s - t) * (s - t), 1.5));
    }

    /// <summary>One formula at sizes up to those that no simulator reaches.</summary>
    [HermitianOracle(1L << 6, Name = "Gauss6")]
    [HermitianOracle(1L << 10, Name = "Gauss10")]
    [HermitianOracle(1L << 15, Name = "Gauss15")]
    [HermitianOracle(1L << 20, Name = "Gauss20")]
    [HermitianOracle(1L << 30, Name = "Gauss30")]
    [HermitianOracle(1L << 40, Name = "Gauss40")]
    public static double Gauss(long j, long k, long n)
    {
        var d = (double)(j - k) / n;
        return Math.Exp(-8 * d * d);
    }
}
