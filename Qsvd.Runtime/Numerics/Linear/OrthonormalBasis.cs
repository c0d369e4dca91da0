using System.Numerics.Tensors;

namespace Qsvd.Numerics;

/// <summary>Orthonormal rows that grow by Gram–Schmidt, with every projection done twice to stay orthogonal to rounding.</summary>
internal sealed class OrthonormalBasis(int dimension, RunContext context)
{
    private const int PanelRows = 32;

    private ComplexBlock storage = new(0, dimension);

    public int Count { get; private set; }

    public ComplexView Vectors => storage.View.RowRange(0, Count);

    /// <summary>Forgets all but the first vectors.</summary>
    public void Truncate(int count) => Count = count;

    /// <summary>
    /// Adds the part of each row that the basis lacks, unless its norm is under <paramref name="negligible"/>, and gives
    /// the rows' coordinates in the new basis.
    /// </summary>
    public ComplexBlock Extend(ComplexView rows, double negligible)
    {
        var coordinates = new ComplexBlock(rows.Rows, Math.Min(Count + rows.Rows, dimension));
        for (var first = 0; first < rows.Rows; first += PanelRows)
        {
            var panel = ComplexBlock.Copy(rows.RowRange(first, Math.Min(PanelRows, rows.Rows - first)));
            var panelCoordinates = coordinates.View.RowRange(first, panel.Rows);
            var known = Count;
            Project(panel, panelCoordinates, 0);
            if (panel.Norm() <= negligible)
            {
                continue;
            }

            Project(panel, panelCoordinates, 0);
            for (var row = 0; row < panel.Rows; row++)
            {
                var norm = Remainder(panel, row, panelCoordinates.RowRange(row, 1), known, negligible);
                if (norm > negligible && Count < dimension)
                {
                    coordinates[first + row, Count] = norm;
                    Append(panel.Row(row), norm);
                }
            }
        }

        return ComplexBlock.Copy(coordinates.View.ColumnRange(0, Count));
    }

    // Removes from one row the vectors that its own panel has added. Where much cancels, what is left is projected anew.
    private double Remainder(ComplexBlock panel, int row, ComplexView coordinates, int known, double negligible)
    {
        var norm = Math.Sqrt(panel.SquaredNorm(row));
        for (var (from, before) = (known, double.PositiveInfinity); from < Count && norm > negligible && norm < before / 2; from = 0)
        {
            Project(panel.View.RowRange(row, 1), coordinates, from);
            (before, norm) = (norm, Math.Sqrt(panel.SquaredNorm(row)));
        }

        return norm;
    }

    private void Project(ComplexView rows, ComplexView coordinates, int from)
    {
        var vectors = Vectors.RowRange(from, Count - from);
        var overlaps = ComplexBlock.Multiply(rows, vectors.Adjoint, context);
        rows.AddProduct(overlaps, vectors, context, -1);
        coordinates.ColumnRange(from, vectors.Rows).Add(overlaps);
    }

    private void Append(ReadOnlySpan<double> vector, double norm)
    {
        if (Count == storage.Rows)
        {
            var capacity = Math.Min(dimension, Math.Max(4, Count + Count / 2));
            context.RequireMemory(16.0 * dimension * (capacity + Count), $"A basis of {capacity} vectors");
            var larger = new ComplexBlock(capacity, dimension);
            larger.View.RowRange(0, Count).Add(Vectors);
            storage = larger;
        }

        TensorPrimitives.Multiply(vector, 1 / norm, storage.Row(Count++));
    }
}
