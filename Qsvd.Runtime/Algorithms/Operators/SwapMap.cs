using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Qsvd.Entries;
using Lanes = System.Numerics.Vector<double>;

namespace Qsvd.Algorithms;

/// <summary>
/// Modified swaps in a row act as |j, k⟩ → C_jk|j, k⟩ − i·G_jk|k, j⟩. This maps entries to G, or to C − 1, which is
/// formed without cancellation. One swap by x + iy has C = cos x·cos y and G = sin x·cos y + i·sin y.
/// </summary>
internal sealed class SwapMap : IEntryMap
{
    // Below this, sin x and x are the same double.
    private const double LinearAngle = 1e-8;

    // Below this, four terms of the sine's series reach rounding.
    private const double SeriesAngle = 0.02;

    private readonly double[] angles;
    private readonly bool isMoving;
    private readonly double largestAngle;

    private SwapMap(Hamiltonian hamiltonian, double[] angles, bool isMoving)
    {
        (this.angles, this.isMoving) = (angles, isMoving);
        largestAngle = angles.Sum(Math.Abs) * hamiltonian.MaxNorm / hamiltonian.Entries.Format.Scale;
    }

    public double? Factor => isMoving && largestAngle < LinearAngle ? angles.Sum() : null;

    /// <summary>G, for swaps by these angles an entry unit.</summary>
    public static SwapMap Moving(Hamiltonian hamiltonian, double[] angles) => new(hamiltonian, angles, isMoving: true);

    /// <summary>C − 1, for swaps by these angles an entry unit.</summary>
    public static SwapMap Staying(Hamiltonian hamiltonian, double[] angles) => new(hamiltonian, angles, isMoving: false);

    public void Apply(Span<double> real, Span<double> imaginary)
    {
        var whole = real.Length - real.Length % Lanes.Count;
        ApplyToVectors(real[..whole], imaginary.IsEmpty ? [] : imaginary[..whole]);
        if (whole < real.Length)
        {
            Span<double> lastReal = stackalloc double[Lanes.Count], lastImaginary = stackalloc double[imaginary.IsEmpty ? 0 : Lanes.Count];
            var rest = imaginary.IsEmpty ? [] : imaginary[whole..];
            real[whole..].CopyTo(lastReal);
            rest.CopyTo(lastImaginary);
            ApplyToVectors(lastReal, lastImaginary);
            lastReal[..(real.Length - whole)].CopyTo(real[whole..]);
            lastImaginary[..rest.Length].CopyTo(rest);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyToVectors(Span<double> real, Span<double> imaginary)
    {
        Span<Lanes> xs = MemoryMarshal.Cast<double, Lanes>(real), ys = MemoryMarshal.Cast<double, Lanes>(imaginary);
        if (ys.IsEmpty)
        {
            // Swaps of a real entry add their angles.
            var total = angles.Sum();
            foreach (ref var x in xs)
            {
                x = isMoving ? Sin(x * total) : CosMinusOne(x * total);
            }

            return;
        }

        for (var i = 0; i < xs.Length; i++)
        {
            // C − 1 = a + ib and G = p + iq so far; the next swap has C − 1 = c and G = g + ih.
            Lanes a = default, b = default, p = default, q = default;
            foreach (var angle in angles)
            {
                Lanes cosX = CosMinusOne(xs[i] * angle), cosY = CosMinusOne(ys[i] * angle), c = cosX + cosY + cosX * cosY;
                Lanes g = Sin(xs[i] * angle) * (Lanes.One + cosY), h = Sin(ys[i] * angle);
                (a, b, p, q) = (
                    a + c + c * a - g * p - h * q, b + c * b - g * q + h * p,
                    p + g + c * p + g * a - h * b, q + h + c * q + g * b + h * a);
            }

            (xs[i], ys[i]) = isMoving ? (p, q) : (a, b);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes CosMinusOne(Lanes x)
    {
        var sin = Sin(x * 0.5);
        return sin * sin * -2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Sin(Lanes x)
    {
        var square = x * x;
        return largestAngle < SeriesAngle
            ? x * (Lanes.One + square * (new Lanes(-1.0 / 6) + square * (new Lanes(1.0 / 120) - square * (1.0 / 5040))))
            : Vector.Sin(x);
    }
}
