namespace Qsvd.Tests.Compiler;

/// <summary>Formulas whose values similar systems have got wrong, read from the circuit.</summary>
public class FormulaCaseTests
{
    [Theory]
    [InlineData("(j + 3) - 3", 5, 2, 5)]
    [InlineData("3 * j + 4 * k", 3, 1, 13)]
    [InlineData("0.5 * j + 0.25 * k", 3, 1, 1.75)]
    [InlineData("j - k", 1, 2, -1)]
    [InlineData("-2 + 0.25 * j", 0, 0, -2)]
    [InlineData("j + 10 * k", 1, 2, 21)]
    [InlineData("j + 10 * k", 2, 1, 12)]
    [InlineData("(j - k) / 2", 0, 5, -2)]
    [InlineData("(j - k) % 3", 0, 5, -2)]
    [InlineData("(j - k) >> 1", 0, 5, -3)]
    [InlineData("(double)(byte)(j - k)", 0, 1, 255)]
    [InlineData("1 / (j + k + 1)", 0, 1, 0)]
    [InlineData("1 / (j + k + 1)", 0, 0, 1)]
    public void EntryIsExact(string formula, int j, int k, double expected)
    {
        var matrix = Build($"[MatrixOracle(16, 16)] static double F(int j, int k) => {formula};");

        Assert.Equal((expected, 0), (matrix[j, k], matrix.EntryError));
    }

    [Fact]
    public void GuardedDivisionCompiles()
    {
        var matrix = Build("[MatrixOracle(16, 16)] static double F(int j, int k) => j == k ? 0 : 1.0 / (j - k);");

        Assert.Equal(0, matrix[4, 4].Real, matrix.EntryError);
        Assert.Equal(-1.0 / 3, matrix[1, 4].Real, matrix.EntryError);
    }

    [Fact]
    public void ProductOfIntsWrapsAsInCSharp() =>
        Assert.Equal(1409865409, Build("[MatrixOracle(100_000, 100_000)] static int F(int j, int k) => j * k;")[99_999, 99_999]);

    [Theory]
    [InlineData("1e-9", 1e-9)]
    [InlineData("1e9", 1e9)]
    public void AccuracyIsRelativeToTheScale(string literal, double scale)
    {
        var matrix = Build($"[MatrixOracle(16, 16)] static double F(int j, int k) => {literal} * Math.Cos(j - k);");

        Assert.InRange(matrix.MaxNorm / scale, 1, 1.01);
        Assert.Equal(Math.Cos(3), matrix[5, 2].Real / scale, 1.01 * Math.Pow(2, -20));
    }

    [Fact]
    public void RoundingAsymmetryIsPartOfTheEntryError()
    {
        var matrix = Build("[HermitianOracle(64)] static double F(int j, int k) => Math.Cos(0.01 * (j + k)) + 5e-9 * j;");

        Assert.Equal(matrix[3, 60], matrix[60, 3]);
        Assert.InRange(matrix.EntryError, 63 * 5e-9, Math.Pow(2, -20) * matrix.MaxNorm);
    }

    /// <summary>Verifying also checks that every work qubit is back at zero.</summary>
    private static QuantumMatrix Build(string members)
    {
        var build = TestProject.WithMembers(members).Build();
        Assert.Empty(build.Errors);
        var matrix = Assert.Single(build.Matrices());
        Assert.True(matrix.VerifyOracle().Passed);
        return matrix;
    }
}
