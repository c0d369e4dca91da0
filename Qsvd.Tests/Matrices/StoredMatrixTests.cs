namespace Qsvd.Tests.Matrices;

public class StoredMatrixTests
{
    [Theory]
    [InlineData(1, 1, false, 20)]
    [InlineData(13, 7, true, 4)]
    [InlineData(3, 300, false, 40)]
    [InlineData(130, 131, true, 24)]
    public void TheLookUpCircuitWritesTheRoundedTable(int rows, int columns, bool isComplex, int bits)
    {
        var matrix = Classical.RandomMatrix(new Random(rows), rows, columns, isComplex) * 37;
        var a = StoredMatrix.From(matrix, new() { PrecisionBits = bits });
        var verification = a.VerifyOracle();
        Assert.True(verification.Passed, verification.ToString());
        Assert.Equal((rows * columns, a.EntryError), (verification.EntriesChecked, verification.WorstError));
        Near.AtMost(Math.ScaleB(a.MaxNorm, -bits), a.EntryError);
        Near.Equal(matrix, a.ToMatrix(), a.EntryError);
        Assert.Equal(a.ToMatrix()[rows - 1, columns / 2], a[rows - 1, columns / 2]);
        Assert.InRange((double)a.Oracle.Cost.Toffolis, 0, 1.1 * rows * columns);
    }

    [Fact]
    public void BinaryFractionsAreExactInNoMoreBitsThanTheyNeed()
    {
        var a = StoredMatrix.From(new[,] { { 0.5, -1 }, { 0.25, 0.75 } });
        Assert.Equal((0, 0.25, 1, 4), (a.EntryError, a.EntryScale, a.MaxNorm, a.Oracle["entry"].Count));
    }

    [Theory]
    [InlineData(5, 3, true)]
    [InlineData(1, 9, false)]
    [InlineData(4, 4, true)]
    public void TheExtendedMatrixHasAnOracleOfItsOwn(int rows, int columns, bool isComplex)
    {
        var a = StoredMatrix.From(Classical.RandomMatrix(new Random(1), rows, columns, isComplex));
        Assert.Equal(Classical.Extended(a.ToMatrix()), a.Extended.ToMatrix());
        Assert.Equal(Complex.Conjugate(a[0, 2]), a.Extended[rows + 2, 0]);
        Assert.True(a.Extended.VerifyOracle().Passed);
        Assert.Equal(1, a.Extended.Oracle.Cost.OracleCalls);
        Assert.Equal(1, a.Extended.FromDomain(a.Domain.Basis(2)).Amplitudes[rows + 2]);
    }

    [Fact]
    public void EveryFormOfDataGivesTheSameMatrixAndIsCopied()
    {
        double[,] array = { { 1, 2, 3 }, { 4, 5, 6 } };
        var a = StoredMatrix.From(array);
        var expected = a.ToMatrix();
        Assert.Equal(expected, StoredMatrix.From(new double[][] { [1, 2, 3], [4, 5, 6] }).ToMatrix());
        Assert.Equal(expected, StoredMatrix.From(MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfArray(array)).ToMatrix());
        Assert.Equal(expected, StoredMatrix.From(expected.ToArray()).ToMatrix());
        Assert.Equal(expected, StoredMatrix.From(expected.ToRowArrays()).ToMatrix());
        array[0, 0] = 9;
        Assert.Equal(1, a[0, 0]);
    }

    [Fact]
    public void TheReportMarksTheQramFiguresAsAModel()
    {
        var a = StoredMatrix.From(Classical.Matrix(8, 4, (j, k) => j - k));
        Assert.Equal((32, 25), (a.Qram.Switches, a.Qram.OperationsPerQuery));
        Assert.Contains("the paper's model, not a circuit", a.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void TheRandomEnsembleIsSeededLowRankAndDense()
    {
        var a = RandomEnsemble.Hermitian(40, rank: 3, seed: 2);
        Assert.Equal(a.ToMatrix(), RandomEnsemble.Hermitian(40, 3, 2).ToMatrix());
        Assert.NotEqual(a.ToMatrix(), RandomEnsemble.Hermitian(40, 3, 3).ToMatrix());
        var values = Classical.SingularValues(a.ToMatrix());
        Assert.All(values[..3], value => Assert.InRange(value, 20, 40));
        Near.AtMost(1e-3, values[3]);
        Assert.All(
            Classical.SingularValues(RandomEnsemble.Rectangular(50, 18, rank: 2).ToMatrix())[..2], value => Assert.InRange(value, 15, 30));
    }
}
