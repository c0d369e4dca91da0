using System.Numerics.Tensors;
using Qsvd.Numerics;

namespace Qsvd.Entries;

/// <summary>All entries in memory, in units of the scale, tile by tile in the order that a pass reads them.</summary>
internal sealed class EntryTable
{
    // An integer of this many bits, with its sign, is exact in a float.
    private const int SingleBits = 25;

    private readonly Tiling tiling;
    private readonly Array[] realBands;
    private readonly Array[] imaginaryBands;

    private EntryTable(Tiling tiling, bool isComplex) =>
        (this.tiling, realBands, imaginaryBands) = (tiling, new Array[tiling.Bands], new Array[isComplex ? tiling.Bands : 0]);

    public static double BytesFor(double entries, bool isComplex, int bits) => entries * (isComplex ? 2 : 1) * (bits <= SingleBits ? 4 : 8);

    public static EntryTable Of(EntryFormat format, bool isComplex, int bits, WindowReader read, RunContext context)
    {
        var tiling = new Tiling((int)format.Rows, (int)format.Columns);
        var table = new EntryTable(tiling, isComplex);
        tiling.Visit(read, isComplex, tiling.Workers(context, 50), context, (_, window, real, imaginary) =>
        {
            table.Store(table.realBands, window, real, bits);
            if (isComplex)
            {
                table.Store(table.imaginaryBands, window, imaginary, bits);
            }
        });
        return table;
    }

    /// <summary>One entry's parts, in units of the scale.</summary>
    public (long Real, long Imaginary) this[long row, long column]
    {
        get
        {
            var (band, offset, _) = tiling.Locate(row, column);
            return (At(realBands[band], offset), imaginaryBands.Length > 0 ? At(imaginaryBands[band], offset) : 0);
        }
    }

    public void Read(EntryWindow window, Span<double> real, Span<double> imaginary)
    {
        Read(realBands, window, real);
        if (imaginaryBands.Length > 0)
        {
            Read(imaginaryBands, window, imaginary);
        }
    }

    private static long At(Array band, int offset) => band is float[] singles ? (long)singles[offset] : (long)((double[])band)[offset];

    private static void Widen(Array band, int offset, Span<double> values)
    {
        if (band is float[] singles)
        {
            TensorPrimitives.ConvertTruncating<float, double>(singles.AsSpan(offset, values.Length), values);
        }
        else
        {
            ((double[])band).AsSpan(offset, values.Length).CopyTo(values);
        }
    }

    private void Read(Array[] bands, EntryWindow window, Span<double> values)
    {
        if (tiling.IsTile(window))
        {
            var (band, offset, _) = tiling.Locate(window.Row, window.Column);
            Widen(bands[band], offset, values[..window.Count]);
            return;
        }

        for (var done = 0; done < window.Count;)
        {
            var (row, column) = Math.DivRem(done, window.Width);
            var (band, offset, contiguous) = tiling.Locate(window.Row + row, window.Column + column);
            var length = Math.Min(contiguous, window.Width - column);
            Widen(bands[band], offset, values.Slice(done, length));
            done += length;
        }
    }

    private void Store(Array[] bands, EntryWindow tile, ReadOnlySpan<double> values, int bits)
    {
        var (band, offset, _) = tiling.Locate(tile.Row, tile.Column);
        var length = tile.Height * tiling.Columns;
        bands[band] ??= bits <= SingleBits ? GC.AllocateUninitializedArray<float>(length) : GC.AllocateUninitializedArray<double>(length);
        if (bands[band] is float[] singles)
        {
            TensorPrimitives.ConvertTruncating(values[..tile.Count], singles.AsSpan(offset, tile.Count));
        }
        else
        {
            values[..tile.Count].CopyTo(((double[])bands[band]).AsSpan(offset));
        }
    }
}
