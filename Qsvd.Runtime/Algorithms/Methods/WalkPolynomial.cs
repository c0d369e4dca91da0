using MathNet.Numerics.IntegralTransforms;
using Qsvd.Circuits;
using Qsvd.Numerics;

namespace Qsvd.Algorithms;

/// <summary>
/// (1 − margin)·exp(−iτ·cos θ) as a polynomial of a walk's eigenvalue z = e^(iθ), by generalised signal processing:
/// rotations of one qubit between steps that it controls take |0⟩ to P(z)|0⟩ + Q(z)|1⟩, and |0⟩ is heralded.
/// </summary>
internal sealed class WalkPolynomial
{
    // Before each step, and after the last: Ry(tilt), then Rz(turn).
    private readonly (double Tilt, double Turn)[] rotations;
    private readonly (Complex Upper, Complex Lower)[] columns;
    private readonly double globalPhase;

    public WalkPolynomial(double angle, double margin)
    {
        var half = HalfDegree(Math.Abs(angle), margin / 8);
        Degree = 2 * half;
        var grid = (int)BitOperations.RoundUpToPowerOf2((uint)(32 * (Degree + 1)));
        var series = Coefficients([.. Enumerable.Range(0, grid).Select(i => Target(2.0 * i / grid))]);
        Complex[] p = [.. Enumerable.Range(-half, Degree + 1).Select(power => series[(power + grid) % grid])];
        (rotations, globalPhase) = StripLayers(p, Complement(p, grid));
        columns = Array.ConvertAll(rotations, FirstColumn);

        // Measured from the angles themselves. Between four points a period, an error can exceed its samples by half.
        var points = 2 * Degree + 8;
        Error = 1.5 / (1 - margin) * Enumerable.Range(0, points)
            .Max(i => Complex.Abs(At(Complex.FromPolarCoordinates(1, Math.Tau * i / points)) - Target(2.0 * i / points)));

        Complex Target(double halfTurns) => Complex.FromPolarCoordinates(1 - margin, -angle * double.CosPi(halfTurns));
    }

    /// <summary>The number of walk steps.</summary>
    public int Degree { get; }

    /// <summary>A bound on the relative distance from the exponential.</summary>
    public double Error { get; }

    /// <summary>What the circuit multiplies an eigenvector of the walk by.</summary>
    public Complex At(Complex z)
    {
        Complex zero = Complex.FromPolarCoordinates(1, globalPhase), one = 0;
        for (var i = 0; i <= Degree; i++)
        {
            var (upper, lower) = columns[i];
            (zero, one) = i == 0 ? (zero, one) : i % 2 == 1 ? (zero, one * z) : (zero * Complex.Conjugate(z), one);
            (zero, one) = (upper * zero - Complex.Conjugate(lower) * one, lower * zero + Complex.Conjugate(upper) * one);
        }

        return zero;
    }

    /// <summary>The circuit on the walk's registers. Every other step runs backwards on |0⟩, which gives the negative powers.</summary>
    public Circuit Of(Walk walk)
    {
        var builder = new CircuitBuilder("polynomial of the walk");
        var target = builder.Declare("target", walk.Hamiltonian.IndexWidth);
        var held = builder.Declare("ancilla", walk.HeldWidth);
        var signal = builder.Borrow();
        builder.GlobalPhase(globalPhase);
        for (var i = 0; i <= Degree; i++)
        {
            if (i % 2 == 1)
            {
                builder.Call(walk.Step.Controlled, [signal], target, held);
            }
            else if (i > 0)
            {
                builder.X(signal);
                builder.CallInverse(walk.Step.Controlled, [signal], target, held);
                builder.X(signal);
            }

            builder.Ry(rotations[i].Tilt, signal);
            builder.Rz(rotations[i].Turn, signal);
        }

        builder.Herald(signal);
        builder.Return(signal);
        return builder.Build();
    }

    // The coefficient of z^n is a Bessel function J_n(τ), which Kapteyn's inequality bounds by a geometric series.
    private static int HalfDegree(double angle, double tail)
    {
        for (var n = (int)angle + 1; ; n++)
        {
            var rate = Math.Acosh(n / angle);
            if (angle == 0 || 2 * Math.Exp(-n * (rate - Math.Tanh(rate))) / (1 - Math.Exp(-rate)) <= tail)
            {
                return n - 1;
            }
        }
    }

    // The Q with |P|² + |Q|² = 1 that has no zero in the unit disc: log Q is the one-sided part of log|Q|².
    private static Complex[] Complement(Complex[] p, int grid)
    {
        var logarithm = Coefficients(Array.ConvertAll(Values(p, grid), value => (Complex)Math.Log(1 - value.SquaredMagnitude())));
        logarithm[0] /= 2;
        return Coefficients(Array.ConvertAll(Values(logarithm[..(grid / 2)], grid), Complex.Exp))[..p.Length];
    }

    // The last rotation is the one that takes |0⟩ to the constant terms; undoing it and its step lowers the degree.
    private static ((double Tilt, double Turn)[] Rotations, double GlobalPhase) StripLayers(Complex[] p, Complex[] q)
    {
        var rotations = new (double Tilt, double Turn)[p.Length];
        for (var degree = p.Length - 1; degree >= 0; degree--)
        {
            rotations[degree] = (2 * Math.Atan2(q[0].Magnitude, p[0].Magnitude), q[0].Phase - p[0].Phase);
            var (upper, lower) = FirstColumn(rotations[degree]);
            for (var power = 0; power <= degree; power++)
            {
                var lowered = upper * q[power] - lower * p[power];
                p[power] = Complex.Conjugate(upper) * p[power] + Complex.Conjugate(lower) * q[power];
                q[Math.Max(power - 1, 0)] = lowered;
            }
        }

        return (rotations, p[0].Phase);
    }

    private static (Complex Upper, Complex Lower) FirstColumn((double Tilt, double Turn) rotation) => (
        Complex.FromPolarCoordinates(Math.Cos(rotation.Tilt / 2), -rotation.Turn / 2),
        Complex.FromPolarCoordinates(Math.Sin(rotation.Tilt / 2), rotation.Turn / 2));

    private static Complex[] Coefficients(Complex[] values)
    {
        Fourier.Forward(values, FourierOptions.NoScaling);
        return Array.ConvertAll(values, value => value / values.Length);
    }

    private static Complex[] Values(Complex[] coefficients, int grid)
    {
        Array.Resize(ref coefficients, grid);
        Fourier.Inverse(coefficients, FourierOptions.NoScaling);
        return coefficients;
    }
}
