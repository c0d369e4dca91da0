namespace Qsvd.Tests.Pipelines;

public class SvdTests
{
    public static IEnumerable<object[]> Methods => Enum.GetValues<EvolutionMethod>().Select(method => new object[] { method });

    [Fact]
    public void OnesHaveOneValueAndAFlatIsometry()
    {
        var svd = StoredMatrix.From(Classical.Matrix(2, 3, (_, _) => 1)).Svd();
        Near.Equal([Math.Sqrt(6)], svd.Values, svd.ErrorBound);
        Near.Equal(Classical.Matrix(2, 3, (_, _) => 1 / Math.Sqrt(6)), svd.NearestIsometry(), 1e-6);
        Near.Equal([6], StoredMatrix.Hermitian(Classical.Matrix(6, 6, (_, _) => 1)).Eigen().Values, 1e-6);
        Near.Equal([6], StoredMatrix.From(new double[,] { { 3, 3 }, { 3, 3 } }).Svd().Values, 1e-6);
    }

    [Fact]
    public void SmallMatricesThatBrokeOtherSolvers()
    {
        Near.Equal([1], StoredMatrix.From(new double[,] { { 0, 1 }, { 0, 0 } }).Svd().Values, 1e-6);

        var wide = Classical.Matrix(new Complex[,] { { 2, -1, 0 }, { 4, 3, -2 } });
        var svd = StoredMatrix.From(wide).Svd();
        Near.Equal([5.47722558, 2], svd.Values, 1e-6);
        Near.Equal(wide, svd.LowRank(), 2 * svd.ErrorBound);
        Assert.Equal(1, svd.CapturedWeight, 1e-6);

        double[,] nearlySingular = { { 44.6667, -392, -66 }, { -392, 3488, 504.0001 }, { -66, 504.0001, 216.0001 } };
        Near.Equal([3608.204, 140.463], StoredMatrix.From(nearlySingular).Svd().Values, 0.01);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void TiesComeWithTheirMultiplicity(EvolutionMethod method)
    {
        foreach (var matrix in new[] { Classical.Fourier(8), ComplexMatrix.Build.DenseIdentity(16), Classical.Fourier(13) })
        {
            var svd = StoredMatrix.From(matrix).Svd(new() { Method = method });
            Assert.Equal(matrix.RowCount, svd.Values.Count);
            Near.IsSvdOf(matrix, svd);
        }
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-5)]
    [InlineData(1e-4)]
    [InlineData(1e-3)]
    [InlineData(5e-3)]
    public void NearTiesAreToldApart(double gap)
    {
        var matrix = Classical.WithSingularValues(
            new Random(6), 14, 11, isComplex: true, [.. Enumerable.Range(0, 6).Select(i => 1 - i * gap), 0.3]);
        Near.IsSvdOf(matrix, StoredMatrix.From(matrix).Svd());
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-7)]
    [InlineData(1e-9)]
    public void NearTiesMeetATightToleranceForEverySeed(double tolerance) => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        var matrix = Classical.WithSingularValues(
            new Random(seed), 6, 7, isComplex: false, 1, 0.79, 0.79 - 1.6 * tolerance, 0.38, 0.38, 0.378);
        Near.IsSvdOf(
            matrix, StoredMatrix.From(matrix, new() { PrecisionBits = 40 }).Svd(new() { Tolerance = tolerance, Seed = seed }), tolerance);
    });

    [Fact]
    public void DegenerateShapes()
    {
        var zero = StoredMatrix.From(new double[3, 4]).Svd();
        Assert.Empty(zero.Values);
        Assert.Equal((0, 1), (zero.ErrorBound, zero.CapturedWeight));
        Near.Equal(ComplexMatrix.Build.Dense(3, 4), zero.LowRank(), 0);
        Assert.DoesNotContain("NaN", zero.ToString(), StringComparison.Ordinal);

        Near.Equal([5], StoredMatrix.From(new Complex[,] { { new(-3, 4) } }).Svd().Values, 1e-6);
        Near.Equal([Math.Sqrt(140)], StoredMatrix.From(Classical.Matrix(1, 7, (_, k) => k + 1)).Svd().Values, 1e-5);
    }

    [Fact]
    public void AVeryTallMatrixHasThinFactorsInLittleMemory()
    {
        var matrix = Classical.Matrix(20_000, 3, (j, k) => Math.Cos(0.001 * j * (k + 1)) + k);
        var svd = StoredMatrix.From(matrix).Svd(new() { MemoryLimit = 64 << 20 });
        Assert.Equal((20_000, 3), (svd.U.RowCount, svd.U.ColumnCount));
        var expected = Classical.Eigenvalues(matrix.ConjugateTransposeThisAndMultiply(matrix)).Select(Math.Sqrt);
        Near.Equal([.. expected], svd.Values, svd.ErrorBound);
        Near.Equal(matrix, svd.LowRank(), svd.ErrorBound);
    }

    [Fact]
    public void AFullRankMatrixGivesEveryValueAboveTheCutoff()
    {
        var matrix = Classical.RandomMatrix(new Random(7), 70, 50, isComplex: false);
        var svd = StoredMatrix.From(matrix).Svd();
        Near.IsSvdOf(matrix, svd);
        Assert.All(svd.U.Enumerate().Concat(svd.V.Enumerate()), entry => Assert.Equal(0, entry.Imaginary));
    }

    [Fact]
    public void NoiseUnderTheCutoffEndsTheSearchAndIsReported()
    {
        var random = new Random(8);
        var matrix = Classical.WithSingularValues(random, 90, 80, isComplex: false, 10, 7, 0.5)
            + Classical.RandomMatrix(random, 90, 80, false) * 0.006;
        var svd = StoredMatrix.From(matrix).Svd();
        Near.IsSvdOf(matrix, svd);
        Assert.Equal(3, svd.Values.Count);
        Assert.InRange(svd.CapturedWeight, 0.999, 0.9996);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void TightTolerancesAndCutoffsAreMet(EvolutionMethod method)
    {
        var hilbert = Classical.Matrix(20, 17, (j, k) => 1.0 / (j + k + 1));
        var svd = StoredMatrix.From(hilbert, new() { PrecisionBits = 40 }).Svd(new() { Tolerance = 1e-8, Cutoff = 1e-6, Method = method });
        Near.IsSvdOf(hilbert, svd, 1e-8, 1e-6);
        Assert.True(method != EvolutionMethod.ModifiedSwap || svd.Cost.OracleCalls > long.MaxValue);
    }

    [Fact]
    public void TheBoundIncludesTheEntriesRoundingAndTheReportSaysSo()
    {
        var matrix = Classical.RandomMatrix(new Random(9), 6, 5, isComplex: false);
        var svd = StoredMatrix.From(matrix, new() { PrecisionBits = 4 }).Svd();
        Near.IsSvdOf(matrix, svd, tolerance: 0.1);
        Assert.Contains("raise PrecisionBits", svd.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void AValueThatAUnitTimeWrapsAroundIsReportedAsMissing()
    {
        var svd = StoredMatrix.From(new double[,] { { 6.28, 0 }, { 0, 1 } }).Svd(new() { UnitTime = 1 });
        Near.Equal([1], svd.Values, 1e-4);
        Assert.True(svd.ErrorBound >= 6.28);
        Assert.Contains("up to 6.28 may be missing", svd.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void ValuesCarryTheErrorOfCoarseSteps()
    {
        var a = StoredMatrix.From(new[,] { { 1, 0.5 }, { -0.25, 0.75 } });
        var exact = Classical.SingularValues(a.ToMatrix())[0];
        double Error(int steps) => Math.Abs(a.Svd(new() { Bits = 7, UnitTime = 1, StepsPerUnit = steps }).Values[0] - exact);
        Assert.True(Error(64) > 1e-5 && Error(64) > 10 * Error(1024));
    }

    [Fact]
    public void TheSameSeedGivesTheSameBitsAndAnyThreadCountTheSameValues()
    {
        var a = RandomEnsemble.Rectangular(700, 600, rank: 3);
        var (first, again, alone) = (a.Svd(new() { Threads = 3 }), a.Svd(new() { Threads = 3 }), a.Svd(new() { Threads = 1 }));
        Assert.Equal(first.Values, again.Values);
        Assert.Equal(first.U, again.U);
        Near.Equal(first.Values, alone.Values, 1e-9);
        Near.Equal(first.U, alone.U, 1e-9);
        Near.Equal(first.Values, a.Svd(new() { Seed = 5 }).Values, 2 * first.ErrorBound);
    }

    [Fact]
    public void AnExtendedMatrixIsAMatrixLikeAnyOther()
    {
        var matrix = Classical.RandomMatrix(new Random(10), 5, 3, isComplex: true);
        var extended = StoredMatrix.From(matrix).Extended;
        Near.IsEigensystemOf(Classical.Extended(matrix), extended.Eigen());
        Near.IsSvdOf(Classical.Extended(matrix), extended.Svd());
    }
}
