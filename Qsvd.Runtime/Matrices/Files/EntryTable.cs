namespace Qsvd.Matrices.Files;

/// <summary>The entries read from a file, row by row. A real matrix keeps no imaginary parts.</summary>
internal sealed class EntryTable
{
    private const long MaxEntries = 1L << 28;

    private readonly MatrixFile file;
    private readonly double[] real;
    private double[]? imaginary;

    public EntryTable(MatrixFile file, long rows, long columns, long line = 0)
    {
        CheckShape(file, rows, columns, line);
        (this.file, Rows, Columns) = (file, (int)rows, (int)columns);
        real = Allocate();
    }

    public int Rows { get; }

    public int Columns { get; }

    public Complex this[int row, int column]
    {
        get => new(real[(row * Columns) + column], imaginary?[(row * Columns) + column] ?? 0);
        set
        {
            real[(row * Columns) + column] = value.Real;
            if (imaginary is not null || value.Imaginary != 0)
            {
                (imaginary ??= Allocate())[(row * Columns) + column] = value.Imaginary;
            }
        }
    }

    public static void CheckShape(MatrixFile file, long rows, long columns, long line = 0)
    {
        if (rows < 1 || columns < 1)
        {
            throw file.Error(Invariant($"the matrix is {rows} × {columns}, and it needs at least one entry."), line);
        }

        if (rows > MaxEntries / columns)
        {
            throw file.Error(Invariant($"{rows:N0} × {columns:N0} entries are over the limit of 2^28 for a stored matrix. ") +
                "Load a part of it, or write the entries as a formula under [MatrixOracle].", line);
        }
    }

    private double[] Allocate()
    {
        try
        {
            return new double[Rows * Columns];
        }
        catch (OutOfMemoryException)
        {
            throw file.Error(Invariant($"{Rows:N0} × {Columns:N0} entries take {Figures.Bytes(8.0 * Rows * Columns)} to read, ") +
                "which this process cannot get. Give it more memory, or load a part of the matrix.");
        }
    }
}
