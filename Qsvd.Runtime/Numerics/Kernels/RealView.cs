namespace Qsvd.Numerics;

/// <summary>A real matrix inside an array. Slicing and transposing copy nothing.</summary>
internal readonly record struct RealView(double[] Data, int Offset, int Rows, int Columns, int RowStride, int ColumnStride = 1)
{
    public RealView Transposed => new(Data, Offset, Columns, Rows, ColumnStride, RowStride);

    /// <summary>A row of a view that is not transposed.</summary>
    public Span<double> Row(int row) => Data.AsSpan(Offset + row * RowStride, Columns);

    public RealView Slice(int row, int column, int rows, int columns) =>
        this with { Offset = Offset + row * RowStride + column * ColumnStride, Rows = rows, Columns = columns };
}
