using Qsvd.Numerics;

namespace Qsvd.Simulation;

/// <summary>
/// (1 + D)^n·σ = Σ_k binomial(n, k)·D^k·σ. It converges like an exponential series in n‖D‖, which does not grow as a
/// time is cut into more steps, so 10¹² steps cost no more than 10⁴.
/// </summary>
internal static class BinomialSeries
{
    // n‖D‖ for one chunk. Longer chunks need fewer terms in all, but lose e^(n‖D‖) to cancellation.
    private const double ChunkAngle = 6;
    private const double Negligible = 1e-16;

    /// <summary>About how often <see cref="Power"/> applies D.</summary>
    public static double Applications(BigInteger steps, double norm) => Math.Min((double)steps, 12 + 6 * (double)steps * norm);

    /// <param name="start">σ, which is left as it is.</param>
    /// <param name="steps">n.</param>
    /// <param name="norm">About ‖D‖.</param>
    /// <param name="apply">Writes D times its first argument to its second.</param>
    public static ComplexBlock Power(ComplexBlock start, BigInteger steps, double norm, Action<ComplexBlock, ComplexBlock> apply)
    {
        var chunks = BigInteger.Min(steps, new BigInteger(Math.Max(1, Math.Ceiling((double)steps * norm / ChunkAngle))));
        var (length, longer) = BigInteger.DivRem(steps, chunks);
        ComplexBlock sum = start.Clone(), term = new(start.Rows, start.Columns), next = new(start.Rows, start.Columns);
        for (var chunk = 0L; chunk < chunks; chunk++)
        {
            var n = (double)(chunk < longer ? length + 1 : length);
            var negligible = Negligible * sum.Norm();
            term.Clear();
            term.Add(sum);
            for (var k = 1; k <= n && term.Norm() > negligible; k++)
            {
                apply(term, next);
                (term, next) = (next, term);
                term.Scale((n - k + 1) / k);
                sum.Add(term);
            }
        }

        return sum;
    }
}
