using System.Numerics.Tensors;
using Qsvd.Numerics;

namespace Qsvd.Entries;

/// <summary>Passes over a matrix on this machine's threads, tile by tile, from a table or straight from the oracle.</summary>
internal sealed class RowBlocks(EntrySource source, WindowReader read, bool isStreamed, RunContext context) : IRowBlocks
{
    /// <summary>Beyond this many entries one pass takes hours.</summary>
    private const double MaxEntries = 1L << 38;

    private readonly Tiling tiling = new((int)source.Rows, (int)source.Columns);

    public bool IsStreamed => isStreamed;

    /// <summary>Refuses a matrix whose vectors do not fit, or whose entries are too many to visit.</summary>
    public static void RequireReachable(EntrySource source, RunContext context)
    {
        const int FewestVectors = 16;
        DenseLimit.Require(source.Rows + source.Columns, 1, context, RunContext.UsePlan, FewestVectors);
        if (source.Count > MaxEntries)
        {
            throw new LimitExceededException(Invariant(
                $"A run visits every entry, and {source.Rows} × {source.Columns} is over the limit of 2^38 entries. {RunContext.UsePlan}"));
        }
    }

    public double FrobeniusNorm()
    {
        var sums = new double[tiling.Bands];
        var height = tiling.BandHeight;
        tiling.Visit(read, source.IsComplex, tiling.Workers(context, Cost(1)), context, (_, tile, real, imaginary) =>
            sums[tile.Row / height] += TensorPrimitives.SumOfSquares<double>(real.AsSpan(0, tile.Count))
                + TensorPrimitives.SumOfSquares<double>(imaginary.AsSpan(0, source.IsComplex ? tile.Count : 0)));
        return Math.Sqrt(sums.Sum()) * source.Format.Scale;
    }

    public void Multiply(IReadOnlyList<BlockProduct> products)
    {
        // All workers add to the whole of G†·y, so each but the first gets sums of its own.
        var workers = tiling.Workers(context, Cost(products.Sum(product => product.Forward.In.Rows)));
        var ownSums = new ComplexBlock?[workers, products.Count];
        tiling.Visit(read, source.IsComplex, workers, context, (worker, tile, real, imaginary) =>
        {
            for (var i = 0; i < products.Count; i++)
            {
                var product = products[i];
                var backward = product.Backward is var (vectors, sums) && worker > 0
                    ? (vectors, (ownSums[worker, i] ??= new(sums.Rows, sums.Columns)).View)
                    : product.Backward;
                MultiplyTile(product.Map, tile, real, imaginary, product.Forward, backward);
            }
        });

        for (var worker = 1; worker < workers; worker++)
        {
            for (var i = 0; i < products.Count; i++)
            {
                if (ownSums[worker, i] is { } own)
                {
                    products[i].Backward!.Value.Out.Add(own);
                }
            }
        }
    }

    private double Cost(int vectors) => (isStreamed ? 50 : 2) + 2 * vectors;

    private void MultiplyTile(
        IEntryMap map, EntryWindow tile, double[] real, double[] imaginary,
        (ComplexView In, ComplexView Out) forward, (ComplexView In, ComplexView Out)? backward)
    {
        var count = map.Factor is null ? tile.Count : 0;
        var imaginaryCount = source.IsComplex ? count : 0;
        using Rented mappedReal = new(count), mappedImaginary = new(imaginaryCount);
        if (map.Factor is null)
        {
            real.AsSpan(0, count).CopyTo(mappedReal.Values);
            imaginary.AsSpan(0, imaginaryCount).CopyTo(mappedImaginary.Values);
            (real, imaginary) = (mappedReal.Values, mappedImaginary.Values);
            map.Apply(real.AsSpan(0, count), imaginary.AsSpan(0, imaginaryCount));
        }

        var part = new RealView(real, 0, tile.Height, tile.Width, tile.Width);
        var g = new ComplexView(part, part with { Data = imaginary }, source.IsComplex ? 1 : 0);
        var (row, column, factor) = ((int)tile.Row, (int)tile.Column, map.Factor ?? 1);
        forward.Out.ColumnRange(row, tile.Height).AddProduct(forward.In.ColumnRange(column, tile.Width), g.Transposed, factor);
        backward?.Out.ColumnRange(column, tile.Width).AddProduct(backward.Value.In.ColumnRange(row, tile.Height), g.Conjugate, factor);
    }
}
