using System.Numerics.Tensors;

namespace Qsvd.Numerics;

/// <summary>A complex matrix as its two real parts. Slices, transposes and conjugates copy nothing.</summary>
/// <param name="Real">The real part.</param>
/// <param name="Imaginary">The imaginary part, before its sign.</param>
/// <param name="ImaginarySign">1; −1 for the conjugate; 0 for a real matrix, which then costs real arithmetic only.</param>
internal readonly record struct ComplexView(RealView Real, RealView Imaginary, int ImaginarySign = 1)
{
    // Rows of the result between two looks at the cancellation token.
    private const int RowsAtOnce = 512;

    public int Rows => Real.Rows;

    public int Columns => Real.Columns;

    public ComplexView Transposed => new(Real.Transposed, Imaginary.Transposed, ImaginarySign);

    public ComplexView Conjugate => this with { ImaginarySign = -ImaginarySign };

    public ComplexView Adjoint => Transposed.Conjugate;

    // Each row's real part followed by its imaginary part, as one real matrix, where the memory is laid out so.
    private RealView? Interleaved => ImaginarySign == 1 && Real.ColumnStride == 1 && Real.Data == Imaginary.Data
        && 2 * (Imaginary.Offset - Real.Offset) == Real.RowStride ? Real with { Rows = 2 * Rows, RowStride = Real.RowStride / 2 } : null;

    public ComplexView Slice(int row, int column, int rows, int columns) =>
        new(Real.Slice(row, column, rows, columns), Imaginary.Slice(row, column, rows, columns), ImaginarySign);

    public ComplexView RowRange(int first, int count) => Slice(first, 0, count, Columns);

    public ComplexView ColumnRange(int first, int count) => Slice(0, first, Rows, count);

    /// <summary>this += other, where neither is transposed or conjugated.</summary>
    public void Add(ComplexView other)
    {
        for (var row = 0; row < Rows; row++)
        {
            TensorPrimitives.Add(Real.Row(row), other.Real.Row(row), Real.Row(row));
            TensorPrimitives.Add(Imaginary.Row(row), other.Imaginary.Row(row), Imaginary.Row(row));
        }
    }

    /// <summary>this += factor·a·b, on all threads that repay it.</summary>
    public void AddProduct(ComplexView a, ComplexView b, RunContext context, double factor = 1)
    {
        var self = this;
        var workers = context.WorkersFor(2.0 * Rows * Columns * a.Columns, Math.Max(Rows, Columns) / 32);
        context.Share(workers, worker =>
        {
            var byRows = self.Rows >= self.Columns;
            var total = byRows ? self.Rows : self.Columns;
            int first = (int)((long)total * worker / workers) & -8,
                end = worker + 1 == workers ? total : (int)((long)total * (worker + 1) / workers) & -8;
            var (part, left, right) = byRows
                ? (self.RowRange(first, end - first), a.RowRange(first, end - first), b)
                : (self.ColumnRange(first, end - first), a, b.ColumnRange(first, end - first));
            for (var row = 0; row < part.Rows; row += RowsAtOnce)
            {
                context.ThrowIfCancelled();
                var count = Math.Min(RowsAtOnce, part.Rows - row);
                part.RowRange(row, count).AddProduct(left.RowRange(row, count), right, factor);
            }
        });
    }

    /// <summary>this += factor·a·b, on this thread.</summary>
    public void AddProduct(ComplexView a, ComplexView b, double factor = 1)
    {
        if (a.Interleaved is { } parts && Interleaved is { } sums)
        {
            Add(factor, parts, b.Real, sums);
        }
        else
        {
            Add(factor, a.Real, b.Real, Real);
            Add(factor * a.ImaginarySign, a.Imaginary, b.Real, Imaginary);
        }

        Add(factor * b.ImaginarySign, a.Real, b.Imaginary, Imaginary);
        Add(-factor * a.ImaginarySign * b.ImaginarySign, a.Imaginary, b.Imaginary, Real);
    }

    private static void Add(double factor, RealView a, RealView b, RealView c)
    {
        if (factor != 0 && a.Columns > 0)
        {
            VectorKernels.Widest.MultiplyAdd(factor, a, b, c);
        }
    }
}
