using System.Runtime.CompilerServices;

namespace Qsvd.Simulation;

/// <summary>
/// H = Z·T·Z† with T upper triangular, by plane rotations and the shifted QR algorithm, for small projected matrices.
/// MathNet's complex solver does not return on some matrices that are not Hermitian.
/// </summary>
internal sealed class SchurForm
{
    private const double Rounding = 1.1e-16;
    private const int MaxSweeps = 300;

    private readonly Rotation[] rotations;

    /// <summary>Takes over <paramref name="matrix"/>. A real symmetric one stays real throughout.</summary>
    public SchurForm(ComplexBlock matrix, bool isHermitian, RunContext context)
    {
        var size = matrix.Rows;
        (Triangle, Adjoint, rotations) = (matrix, ComplexBlock.Of(size, size, (j, k) => j == k ? 1 : 0), new Rotation[size]);
        for (var column = 0; column + 2 < size; column++)
        {
            context.ThrowIfCancelled();
            ClearBelowSubdiagonal(column);
        }

        var negligible = Rounding * matrix.Norm() / Math.Sqrt(size);
        for (int last = size - 1, sweeps = 0; last > 0;)
        {
            context.ThrowIfCancelled();
            var first = last;
            while (first > 0 && Triangle[first, first - 1].Magnitude > negligible)
            {
                first--;
            }

            if (first > 0)
            {
                Triangle[first, first - 1] = 0;
            }

            if (first == last)
            {
                (last, sweeps) = (last - 1, 0);
                continue;
            }

            var shift = ++sweeps <= MaxSweeps ? Shift(last, sweeps) : throw new InvalidOperationException("The QR algorithm did not converge.");
            Sweep(first, last, isHermitian ? shift.Real : shift);
        }
    }

    public ComplexBlock Triangle { get; }

    /// <summary>Z†.</summary>
    public ComplexBlock Adjoint { get; }

    private void ClearBelowSubdiagonal(int column)
    {
        var lowest = Triangle.Rows - 1;
        while (lowest > column + 1 && Triangle[lowest, column] == 0)
        {
            lowest--;
        }

        for (var row = lowest - 1; row > column; row--)
        {
            Eliminate(row, column);
        }

        for (var row = 0; row < Triangle.Rows && lowest > column + 1; row++)
        {
            Span<double> real = Triangle.Real(row), imaginary = Triangle.Imaginary(row);
            for (var left = lowest - 1; left > column; left--)
            {
                rotations[left].UndoOnColumns(real, imaginary, left);
            }
        }
    }

    // The eigenvalue of the last 2 × 2 block nearer its corner; now and then another, which breaks a cycle.
    private Complex Shift(int last, int sweeps)
    {
        Complex corner = Triangle[last, last], half = (Triangle[last - 1, last - 1] - corner) / 2;
        if (sweeps % 10 == 0)
        {
            return corner + Complex.FromPolarCoordinates(0.75 * Triangle[last, last - 1].Magnitude, sweeps);
        }

        var product = Triangle[last, last - 1] * Triangle[last - 1, last];
        var root = Complex.Sqrt(half * half + product);
        var larger = (half + root).Magnitude >= (half - root).Magnitude ? half + root : half - root;
        return larger == 0 ? corner : corner - product / larger;
    }

    private void Sweep(int first, int last, Complex shift)
    {
        AddToDiagonal(first, last, -shift);
        for (var row = first; row < last; row++)
        {
            Eliminate(row, row);
        }

        // Row by row, so that each row stays in cache while it takes all the rotations.
        for (var row = 0; row <= last; row++)
        {
            Span<double> real = Triangle.Real(row), imaginary = Triangle.Imaginary(row);
            for (var left = Math.Max(first, row - 1); left < last; left++)
            {
                rotations[left].UndoOnColumns(real, imaginary, left);
            }
        }

        AddToDiagonal(first, last, shift);
    }

    private void AddToDiagonal(int first, int last, Complex value)
    {
        for (var i = first; i <= last; i++)
        {
            Triangle[i, i] += value;
        }
    }

    // Rotates a row with the next, so that the next has a zero in this column.
    private void Eliminate(int row, int column)
    {
        var rotation = rotations[row] = Rotation.Clearing(Triangle[row, column], Triangle[row + 1, column]);
        rotation.OnRows(Triangle, row, column);
        rotation.OnRows(Adjoint, row, 0);
        Triangle[row + 1, column] = 0;
    }

    /// <summary>[[c, s], [−s*, c]] with c real and s = x + iy.</summary>
    private readonly record struct Rotation(double C, double X, double Y)
    {
        public static Rotation Clearing(Complex upper, Complex lower)
        {
            if (lower == 0)
            {
                return new(1, 0, 0);
            }

            var norm = double.Hypot(upper.Magnitude, lower.Magnitude);
            var s = (upper == 0 ? 1 : upper / upper.Magnitude) * Complex.Conjugate(lower) / norm;
            return new(upper.Magnitude / norm, s.Real, s.Imaginary);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void OnRows(ComplexBlock block, int row, int from)
        {
            Span<double> ar = block.Real(row), ai = block.Imaginary(row), br = block.Real(row + 1), bi = block.Imaginary(row + 1);
            var i = from;
            for (; i + Vector<double>.Count <= ar.Length; i += Vector<double>.Count)
            {
                Vector<double> p = new(ar[i..]), q = new(ai[i..]), r = new(br[i..]), s = new(bi[i..]);
                (C * p + X * r - Y * s).CopyTo(ar[i..]);
                (C * q + X * s + Y * r).CopyTo(ai[i..]);
                (C * r - X * p - Y * q).CopyTo(br[i..]);
                (C * s - X * q + Y * p).CopyTo(bi[i..]);
            }

            for (; i < ar.Length; i++)
            {
                Mix(ref ar[i], ref ai[i], ref br[i], ref bi[i], Y);
            }
        }

        /// <summary>Multiplies two neighbouring entries of a row by the adjoint, from the right.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void UndoOnColumns(Span<double> real, Span<double> imaginary, int left) =>
            Mix(ref real[left], ref imaginary[left], ref real[left + 1], ref imaginary[left + 1], -Y);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Mix(ref double p, ref double q, ref double r, ref double s, double y) =>
            (p, q, r, s) = (C * p + X * r - y * s, C * q + X * s + y * r, C * r - X * p - y * q, C * s - X * q + y * p);
    }
}
