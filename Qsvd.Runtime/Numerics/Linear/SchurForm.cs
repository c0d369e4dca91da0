using System.Runtime.InteropServices;

namespace Qsvd.Numerics;

/// <summary>
/// The eigenvalues of H and a unitary Z for which Z†·H·Z is upper triangular, by plane rotations and the shifted QR
/// algorithm. It is for projected matrices. MathNet's complex solver does not return on some that are not Hermitian.
/// </summary>
internal sealed class SchurForm
{
    private const double Rounding = 1.1e-16;
    private const int MaxSweeps = 300;

    // Z takes its rotations in batches, in strips of columns that stay in cache and can go to different threads.
    private const int Batch = 1 << 14;
    private const int Strip = 128;

    private readonly ComplexBlock matrix;
    private readonly RunContext context;
    private readonly List<PlaneRotation> pending = [];

    // How far above the diagonal a sweep must look. A Hermitian matrix is tridiagonal by then.
    private readonly int reach;

    /// <summary>Takes over <paramref name="matrix"/>. A real symmetric one stays real throughout.</summary>
    public SchurForm(ComplexBlock matrix, bool isHermitian, RunContext context)
    {
        var size = matrix.Rows;
        (this.matrix, this.context, reach) = (matrix, context, isHermitian ? 3 : size);
        Adjoint = ComplexBlock.Of(size, size, (j, k) => j == k ? 1 : 0);
        for (var column = 0; column + 2 < size; column++)
        {
            ClearBelowSubdiagonal(column);
        }

        var negligible = Rounding * matrix.Norm() / Math.Sqrt(size);
        for (int last = size - 1, sweeps = 0; last > 0;)
        {
            var first = last;
            while (first > 0 && matrix[first, first - 1].SquaredMagnitude() > negligible * negligible)
            {
                first--;
            }

            if (first > 0)
            {
                matrix[first, first - 1] = 0;
            }

            if (first == last)
            {
                (last, sweeps) = (last - 1, 0);
                continue;
            }

            var shift = ++sweeps <= MaxSweeps
                ? Shift(last, sweeps)
                : throw new InvalidOperationException("The QR algorithm did not converge.");
            Sweep(first, last, isHermitian ? shift.Real : shift);
        }

        Flush(atLeast: 1);
        Values = [.. Enumerable.Range(0, size).Select(i => matrix[i, i])];
    }

    public Complex[] Values { get; }

    /// <summary>Z†.</summary>
    public ComplexBlock Adjoint { get; }

    private void ClearBelowSubdiagonal(int column)
    {
        var (lowest, start) = (matrix.Rows - 1, pending.Count);
        while (lowest > column + 1 && matrix[lowest, column] == 0)
        {
            lowest--;
        }

        for (var row = lowest - 1; row > column; row--)
        {
            Eliminate(row, column, matrix.Columns);
        }

        for (var row = Math.Max(0, column - reach); row < matrix.Rows && pending.Count > start; row++)
        {
            PlaneRotation.UndoOnColumns(CollectionsMarshal.AsSpan(pending)[start..], matrix, row);
        }

        Flush(Batch);
    }

    // The eigenvalue of the last 2 × 2 block nearer its corner; now and then another, which breaks a cycle.
    private Complex Shift(int last, int sweeps)
    {
        Complex corner = matrix[last, last], half = (matrix[last - 1, last - 1] - corner) / 2;
        if (sweeps % 10 == 0)
        {
            return corner + Complex.FromPolarCoordinates(0.75 * matrix[last, last - 1].Magnitude, sweeps);
        }

        var product = matrix[last, last - 1] * matrix[last - 1, last];
        var root = Complex.Sqrt(half * half + product);
        var larger = (half + root).Magnitude >= (half - root).Magnitude ? half + root : half - root;
        return larger == 0 ? corner : corner - product / larger;
    }

    // One QR step on the block that has not yet split, which is all that the later rotations depend on.
    private void Sweep(int first, int last, Complex shift)
    {
        var start = pending.Count;
        AddToDiagonal(first, last, -shift);
        for (var row = first; row < last; row++)
        {
            Eliminate(row, row, Math.Min(last + 1, row + reach));
        }

        var rotations = CollectionsMarshal.AsSpan(pending)[start..];
        for (var row = first; row <= last; row++)
        {
            PlaneRotation.UndoOnColumns(
                rotations[Math.Max(0, row - 1 - first)..Math.Min(rotations.Length, row - first + reach)], matrix, row);

            // Beyond the band, a Hermitian matrix holds only what cutting the rotations short has left.
            var beyond = reach < matrix.Rows ? Math.Min(row + 2, last + 1)..Math.Min(row + reach + 1, last + 1) : ..0;
            matrix.Real(row)[beyond].Clear();
            matrix.Imaginary(row)[beyond].Clear();
        }

        AddToDiagonal(first, last, shift);
        Flush(Batch);
    }

    private void AddToDiagonal(int first, int last, Complex value)
    {
        for (var i = first; i <= last; i++)
        {
            matrix[i, i] += value;
        }
    }

    // Rotates a row with the next, so that the next has a zero in this column.
    private void Eliminate(int row, int column, int end)
    {
        pending.Add(PlaneRotation.Clearing(row, matrix[row, column], matrix[row + 1, column]));
        pending[^1].OnRows(matrix, column, end);
        matrix[row + 1, column] = 0;
    }

    private void Flush(int atLeast)
    {
        context.ThrowIfCancelled();
        if (pending.Count < atLeast)
        {
            return;
        }

        var size = Adjoint.Columns;
        var workers = context.WorkersFor(4.0 * pending.Count * size, size / Strip);
        context.Share(workers, worker =>
        {
            for (var from = worker * Strip; from < size; from += workers * Strip)
            {
                foreach (var rotation in pending)
                {
                    rotation.OnRows(Adjoint, from, Math.Min(size, from + Strip));
                }
            }
        });
        pending.Clear();
    }
}
