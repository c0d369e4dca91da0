using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Qsvd.Numerics;

/// <summary>[[c, s], [−s*, c]] on rows <paramref name="Row"/> and the next, with c real and s = x + iy.</summary>
internal readonly record struct PlaneRotation(int Row, double C, double X, double Y)
{
    /// <summary>The rotation that takes (upper, lower) to (r, 0).</summary>
    public static PlaneRotation Clearing(int row, Complex upper, Complex lower)
    {
        if (lower == 0)
        {
            return new(row, 1, 0, 0);
        }

        var (size, norm) = (upper.Magnitude, double.Hypot(upper.Magnitude, lower.Magnitude));
        var s = (size == 0 ? 1 : upper / size) * Complex.Conjugate(lower) / norm;
        return new(row, size / norm, s.Real, s.Imaginary);
    }

    /// <summary>Multiplies one row from the right by each rotation's adjoint in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void UndoOnColumns(ReadOnlySpan<PlaneRotation> rotations, ComplexBlock block, int row)
    {
        Span<double> real = block.Real(row), imaginary = block.Imaginary(row);
        foreach (ref readonly var rotation in rotations)
        {
            var left = rotation.Row;
            rotation.Mix(ref real[left], ref imaginary[left], ref real[left + 1], ref imaginary[left + 1], -rotation.Y);
        }
    }

    /// <summary>Multiplies from the left, in the columns from <paramref name="from"/> up to <paramref name="to"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OnRows(ComplexBlock block, int from, int to)
    {
        Span<double> ar = block.Real(Row)[from..to], ai = block.Imaginary(Row)[from..to];
        Span<double> br = block.Real(Row + 1)[from..to], bi = block.Imaginary(Row + 1)[from..to];
        Span<Vector<double>> p = Vectors(ar), q = Vectors(ai), r = Vectors(br), s = Vectors(bi);
        Vector<double> c = new(C), x = new(X), y = new(Y), minusX = -x, minusY = -y;
        for (var i = 0; i < p.Length; i++)
        {
            (p[i], q[i], r[i], s[i]) = (
                Sum(c, p[i], x, r[i], minusY, s[i]), Sum(c, q[i], x, s[i], y, r[i]),
                Sum(c, r[i], minusX, p[i], minusY, q[i]), Sum(c, s[i], minusX, q[i], y, p[i]));
        }

        for (var i = p.Length * Vector<double>.Count; i < ar.Length; i++)
        {
            Mix(ref ar[i], ref ai[i], ref br[i], ref bi[i], Y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Sum(
        Vector<double> a, Vector<double> u, Vector<double> b, Vector<double> v, Vector<double> c, Vector<double> w) =>
        Vector.MultiplyAddEstimate(a, u, Vector.MultiplyAddEstimate(b, v, c * w));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mix(ref double p, ref double q, ref double r, ref double s, double y) =>
        (p, q, r, s) = (C * p + (X * r - y * s), C * q + (X * s + y * r), C * r - X * p - y * q, C * s - X * q + y * p);
}
