using Qsvd.Numerics;

namespace Qsvd.Entries;

/// <summary>Cuts a matrix into bands of rows, and each band into tiles that stay in the processor's cache.</summary>
internal sealed class Tiling
{
    public const int TileEntries = 1 << 15;
    private const int SquareSide = 128;

    private readonly int height;
    private readonly int width;

    public Tiling(int rows, int columns)
    {
        (Rows, Columns) = (rows, columns);
        height = (int)Math.Min(BitOperations.RoundUpToPowerOf2((uint)rows),
            Math.Max(SquareSide, TileEntries / BitOperations.RoundUpToPowerOf2((uint)columns)));
        width = TileEntries / height;
    }

    public delegate void TileVisitor(int worker, EntryWindow tile, double[] real, double[] imaginary);

    public int Rows { get; }

    public int Columns { get; }

    public int BandHeight => height;

    public int Bands => (Rows + height - 1) / height;

    public int Workers(RunContext context, double operationsAnEntry) => context.WorkersFor(operationsAnEntry * Rows * Columns, Bands);

    public bool IsTile(EntryWindow window) =>
        window.Row % height == 0 && window.Column % width == 0 && window == TileAt((int)window.Row, (int)window.Column);

    /// <summary>An entry's band, its offset when the band's tiles follow one another, and the entries left in its tile's row.</summary>
    public (int Band, int Offset, int Contiguous) Locate(long row, long column)
    {
        var tile = TileAt((int)row & -height, (int)column & -width);
        int down = (int)(row - tile.Row), across = (int)(column - tile.Column);
        return ((int)row / height, (int)tile.Column * tile.Height + down * tile.Width + across, tile.Width - across);
    }

    /// <summary>One pass over the matrix. A band belongs to one worker.</summary>
    public void Visit(WindowReader read, bool isComplex, int workers, RunContext context, TileVisitor visit) =>
        context.Share(workers, worker =>
        {
            using Rented real = new(TileEntries), imaginary = new(isComplex ? TileEntries : 0);
            for (var band = worker; band < Bands; band += workers)
            {
                for (var column = 0; column < Columns; column += width)
                {
                    var tile = TileAt(band * height, column);
                    read(tile, real.Values, imaginary.Values);
                    visit(worker, tile, real.Values, imaginary.Values);
                    context.Advance(tile.Count);
                }
            }
        });

    private EntryWindow TileAt(int row, int column) => new(row, column, Math.Min(height, Rows - row), Math.Min(width, Columns - column));
}
