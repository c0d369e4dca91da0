using System.Numerics.Tensors;
using Qsvd.Algorithms;

namespace Qsvd.Simulation;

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
        if (imaginary.IsEmpty)
        {
            ApplyToReal(real);
            return;
        }

        for (var i = 0; i < real.Length; i++)
        {
            var (staying, moving) = Swap(real[i] * angles[0], imaginary[i] * angles[0]);
            for (var next = 1; next < angles.Length; next++)
            {
                var (c, g) = Swap(real[i] * angles[next], imaginary[i] * angles[next]);
                (staying, moving) = (c + staying + c * staying - Complex.Conjugate(g) * moving, g + moving + g * staying + c.Real * moving);
            }

            (real[i], imaginary[i]) = isMoving ? (moving.Real, moving.Imaginary) : (staying.Real, staying.Imaginary);
        }
    }

    private static (Complex Staying, Complex Moving) Swap(double x, double y)
    {
        double cosX = CosMinusOne(x), cosY = CosMinusOne(y);
        return (cosX + cosY + cosX * cosY, new(Sin(x) * (1 + cosY), Sin(y)));
    }

    private static double CosMinusOne(double x)
    {
        var sin = Sin(x / 2);
        return -2 * sin * sin;
    }

    private static double Sin(double x) =>
        Math.Abs(x) < SeriesAngle && x * x is var square ? x * (1 + square * (-1.0 / 6 + square * (1.0 / 120 - square * (1.0 / 5040)))) : Math.Sin(x);

    // Swaps of a real entry add their angles.
    private void ApplyToReal(Span<double> values)
    {
        TensorPrimitives.Multiply(values, angles.Sum() * (isMoving ? 1 : 0.5), values);
        if (largestAngle >= LinearAngle)
        {
            TensorPrimitives.Sin(values, values);
        }

        if (!isMoving)
        {
            TensorPrimitives.Multiply(values, values, values);
            TensorPrimitives.Multiply(values, -2, values);
        }
    }
}
