using Qsvd.Circuits;
using Qsvd.Numerics;

namespace Qsvd.Algorithms;

/// <summary>
/// A window as a short Fourier series, w_x ∝ Σ_m c_m·e^(2πi(m + offset)x/2^bits). Its circuit prepares the c_m and
/// transforms them, and its response is a short sum of Dirichlet kernels, so neither grows with 2^bits.
/// </summary>
internal sealed class PhaseWindow
{
    private readonly WindowShape shape;
    private readonly int bits;
    private readonly long size;

    public PhaseWindow(WindowShape shape, int bits)
    {
        (this.shape, this.bits, size) = (shape, bits, 1L << bits);

        // The phases centre the window on the register; in a very small register the terms fold onto one another.
        var terms = new Complex[Math.Min(shape.Terms.Length, size)];
        for (var m = 0; m < shape.Terms.Length; m++)
        {
            terms[m % size] += Complex.FromPolarCoordinates(shape.Terms[m], -Math.PI * (m + Offset) * (1 - 1.0 / size));
        }

        var norm = Math.Sqrt(terms.Sum(term => term.SquaredMagnitude()));
        Terms = Array.ConvertAll(terms, term => term / norm);
    }

    public Complex[] Terms { get; }

    public double Offset => shape.Offset;

    public Circuit Preparation()
    {
        var builder = new CircuitBuilder($"prepare the {shape.Kind} window");
        var phase = builder.Declare("phase", bits);
        if (shape.Kind == Window.Rectangular)
        {
            foreach (var qubit in phase)
            {
                builder.H(qubit);
            }

            return builder.Build();
        }

        builder.Prepare(Terms, phase[..Register.WidthFor(Terms.Length)]);
        builder.Call(FourierTransform.On(bits), phase);
        for (var bit = 0; bit < bits; bit++)
        {
            builder.Phase(Math.Tau * (Math.ScaleB(Offset, bit - bits) % 1), phase[bit]);
        }

        return builder.Build();
    }

    /// <summary>The outcome nearest to the peak of a mode, before wrapping.</summary>
    public long Peak(Complex exponent) => -(long)Math.Round(Turns(exponent) * size);

    /// <summary>
    /// For a mode whose unit eigenvalue is e^exponent, the amplitude of each outcome: Σ_x w_x·e^(x(exponent +
    /// 2πik/2^bits))/√2^bits.
    /// </summary>
    public void Respond(Complex exponent, ReadOnlySpan<long> outcomes, Span<double> real, Span<double> imaginary)
    {
        var place = Turns(exponent) * size + Offset;
        var (whole, decay) = ((long)Math.Round(place), exponent.Real * size);
        var numerator = ComplexMath.ExpMinusOne(new(decay, Math.Tau * (place - whole))) / size;

        // Neighbouring outcomes share all kernels but one.
        Span<Complex> kernels = stackalloc Complex[Terms.Length];
        for (var i = 0; i < outcomes.Length; i++)
        {
            var follows = i > 0 && outcomes[i] == outcomes[i - 1] + 1;
            kernels[1..].CopyTo(kernels);
            for (var m = follows ? kernels.Length - 1 : 0; m < kernels.Length; m++)
            {
                var distance = ((whole + outcomes[i] + m + size / 2) & (size - 1)) - size / 2;
                var denominator = ComplexMath.ExpMinusOne(new Complex(decay, Math.Tau * (distance + (place - whole))) / size);
                kernels[m] = denominator.SquaredMagnitude() < 1e-280 ? 1 : numerator / denominator;
            }

            var sum = Complex.Zero;
            for (var m = 0; m < kernels.Length; m++)
            {
                sum += Terms[m] * kernels[m];
            }

            (real[i], imaginary[i]) = (sum.Real, sum.Imaginary);
        }
    }

    private static double Turns(Complex exponent) => Math.IEEERemainder(exponent.Imaginary / Math.Tau, 1);
}
