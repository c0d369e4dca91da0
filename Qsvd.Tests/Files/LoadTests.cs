namespace Qsvd.Tests.Files;

public sealed class LoadTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void ALoadedMatrixHasTheFilesEntriesAndReportsWhatWasSkipped()
    {
        var path = Write(";height;weight\nAna;1,5;60\nBo;1,75;72\nCy;2;80,5\n");
        var a = StoredMatrix.Load(path);
        Assert.Equal(ComplexMatrix.Build.DenseOfRowArrays([1.5, 60], [1.75, 72], [2, 80.5]), a.ToMatrix());
        Assert.True(a.VerifyOracle().Passed);
        Assert.EndsWith($"""
            {path}: semicolon-separated text with decimal commas
              Skipped line 1 as a title or header: ';height;weight'.
              Skipped column 1 as row labels, starting 'Ana, Bo, Cy'.
            """, a.ToString(), StringComparison.Ordinal);
        Assert.Null(StoredMatrix.From(a.ToMatrix()).Source);
    }

    [Fact]
    public void OptionsReachTheReaderAndTheRounding()
    {
        var a = StoredMatrix.Load(Write("7,1,0.3"), new() { LabelColumns = 1, PrecisionBits = 4 });
        Assert.Equal((2, 5.0 / 16), (a.Columns, a[0, 1]));
    }

    [Fact]
    public void AHermitianFileLoadsAsAHermitianMatrix()
    {
        var h = StoredMatrix.LoadHermitian(Write("%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 3\n4 0\n"));
        Assert.Equal((new Complex(2, -3), new Complex(2, 3)), (h[0, 1], h[1, 0]));
        Assert.Equal("Matrix Market, array complex hermitian", h.Source.Format);
    }

    [Theory]
    [InlineData("1,2\n3,4", "the matrix must be Hermitian, but [0, 1] is 2 and [1, 0] is 3.")]
    [InlineData("1,2", "must be square")]
    [InlineData("1e200", "Change its units.")]
    public void NumbersThatCannotBeStoredAreTheFilesFault(string text, string reason)
    {
        var path = Write(text);
        var error = Assert.Throws<MatrixFileException>(() => StoredMatrix.LoadHermitian(path));
        Assert.Equal(path, error.Path);
        Assert.Contains(reason, error.Message, StringComparison.Ordinal);
        Assert.EndsWith(".", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void BadPathsAndOptionsAreNamed()
    {
        Assert.Throws<FileNotFoundException>(() => StoredMatrix.Load(Path.Combine(folder.FullName, "absent.csv")));
        Assert.Throws<MatrixFileException>(() => StoredMatrix.Load(folder.FullName));
        Assert.Throws<ArgumentException>("path", () => StoredMatrix.Load(""));
        Assert.Throws<ArgumentOutOfRangeException>("HeaderRows", () => new MatrixFileOptions { HeaderRows = -1 });
        Assert.Throws<ArgumentOutOfRangeException>("Separator", () => new MatrixFileOptions { Separator = '.' });
        Assert.Throws<ArgumentOutOfRangeException>("DecimalSeparator", () => new MatrixFileOptions { DecimalSeparator = ';' });
    }

    private string Write(string text)
    {
        var path = Path.Combine(folder.FullName, "data.csv");
        File.WriteAllText(path, text);
        return path;
    }
}
