namespace Qsvd.Algorithms;

/// <summary>A window's Fourier terms and the shape of the peak that they give, whatever the register's width.</summary>
/// <param name="Kind">Which window it is.</param>
/// <param name="Terms">The coefficients of consecutive frequencies, symmetric about zero.</param>
/// <param name="Lobe">How many outcomes the peak reaches to either side.</param>
internal sealed record WindowShape(Window Kind, double[] Terms, double Lobe)
{
    /// <summary>The frequency of the first term.</summary>
    public double Offset => -(Terms.Length - 1) / 2.0;

    /// <summary>The variance of an outcome about its eigenvalue, in outcomes. It leaves out the rectangular window's tails.</summary>
    public double Variance => Terms.Select((term, m) => Math.Pow(term * (m + Offset), 2)).Sum() / Weight;

    private double Weight => Terms.Sum(term => term * term);

    /// <summary>A Kaiser window leaks about e^−β, which must stay well under what the cutoff and the tolerance let through.</summary>
    public static WindowShape Of(Window kind, double tolerance, double cutoff)
    {
        if (kind != Window.Kaiser)
        {
            return kind == Window.Sine ? new(kind, [1, 1], 1.5) : new(kind, [1], 1);
        }

        var beta = Math.Max(10, Math.Max(9 - Math.Log(cutoff), 6 - Math.Log(tolerance * cutoff) / 2));
        var lobe = double.Hypot(1, beta / Math.PI);
        var reach = (int)Math.Ceiling(lobe) + 2;
        return new(kind, [.. Enumerable.Range(-reach, 2 * reach + 1).Select(m => KaiserTerm(beta, m))], lobe);
    }

    /// <summary>About how much of a peak's weight lies further than <paramref name="outcomes"/> from it, beyond all terms.</summary>
    public double Tail(double outcomes)
    {
        // The envelope falls at least as 1/distance, but may pass through zero on its way.
        var envelope = Enumerable.Range(0, 4).Max(doubling =>
        {
            var distance = Math.ScaleB(outcomes, doubling);
            return distance * Math.Abs(Terms.Select((term, m) => (m % 2 == 0 ? term : -term) / (distance - m - Offset)).Sum()) / Math.PI;
        });
        return 4 * envelope * envelope / outcomes / Weight;
    }

    private static double KaiserTerm(double beta, int frequency)
    {
        var root = Complex.Sqrt(beta * beta - Math.Pow(Math.PI * frequency, 2));
        return root == 0 ? 1 : (Complex.Sinh(root) / root).Real;
    }
}
