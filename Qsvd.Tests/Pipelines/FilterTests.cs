namespace Qsvd.Tests.Pipelines;

public class FilterTests
{
    [Theory]
    [MemberData(nameof(EngineAgreementTests.MethodsAndSuperpositions), MemberType = typeof(EngineAgreementTests))]
    public void DefaultsMeetTheToleranceWithTheGlobalPhase(EvolutionMethod method, bool isComplex, Superposition superposition)
    {
        // One value just above twice the cutoff, and one just under half of it.
        var random = new Random(11);
        var matrix = Classical.WithSingularValues(random, 19, 12, isComplex, 0.8, 0.6, 0.0205, 0.0049);
        var (a, options) = (StoredMatrix.From(matrix, new() { Superposition = superposition }), new SpectralOptions { Method = method });

        var psi = Classical.RandomKet(random, 12);
        var (moved, expectedMoved) = (a.Procrustes(a.Domain.Ket(psi), options), Classical.OfSingularValues(matrix, 0.01, _ => 1) * psi);
        Near.Equal(expectedMoved.Normalize(2), moved.State.Amplitudes, 5e-4);
        Assert.Equal(Math.Pow(expectedMoved.L2Norm(), 2), moved.SuccessProbability, 1e-3);
        Assert.Equal(1 - Math.Pow(expectedMoved.L2Norm(), 2), moved.DroppedWeight, 1e-3);

        var b = Classical.RandomKet(random, 19);
        var solved = a.Pseudoinverse(a.Codomain.Ket(b), options);
        var expectedSolved = Classical.OfSingularValues(matrix, 0.01, value => 1 / value).ConjugateTranspose() * b;
        Near.Equal(expectedSolved.Normalize(2), solved.State.Amplitudes, 5e-4);
        Assert.Equal(1, solved.Norm / expectedSolved.L2Norm(), 1e-3);
    }

    [Theory]
    [InlineData(1e-6, 1e-2)]
    [InlineData(1e-8, 1e-2)]
    [InlineData(1e-5, 1e-5)]
    public void TightTolerancesAndCutoffsAreMet(double tolerance, double cutoff)
    {
        var random = new Random(12);
        var matrix = Classical.WithSingularValues(random, 7, 9, isComplex: true, 0.8, 0.6, 2.1 * cutoff, 0.45 * cutoff);
        var (a, b) = (StoredMatrix.From(matrix, new() { PrecisionBits = 40 }), Classical.RandomKet(random, 7));
        var expected = Classical.OfSingularValues(matrix, cutoff, value => 1 / value).ConjugateTranspose() * b;
        var solved = a.Pseudoinverse(a.Codomain.Ket(b), new() { Tolerance = tolerance, Cutoff = cutoff });
        Near.Equal(expected.Normalize(2), solved.State.Amplitudes, tolerance / 2);
    }

    [Fact]
    public void ThePseudoinverseKeepsItsSign()
    {
        var a = StoredMatrix.From(new[,] { { -0.5, 0 }, { 0, -0.5 } });
        var solved = a.Pseudoinverse(a.Codomain.Ket(1, 1));
        Near.Equal(Classical.Vector(-1, -1).Normalize(2), solved.State.Amplitudes, 1e-6);
        Assert.Equal(2, solved.Norm, 2e-3);
    }

    [Fact]
    public void ThePseudoinverseOfAnUnsymmetricMatrix()
    {
        var a = StoredMatrix.From(new[,] { { 1, 2 }, { 3, 0.5 } });
        Near.Equal(Classical.Vector(0.6, 0.8), a.Pseudoinverse(a.Codomain.Ket(1, 1)).State.Amplitudes, 5e-4);
    }

    [Fact]
    public void WhatFallsUnderTheCutoffIsReported()
    {
        var a = StoredMatrix.From(Classical.Matrix(4, 4, (j, k) => j == k ? 1.5 : Math.Abs(j - k) == 1 ? 2.5 : 0));
        var b = a.Codomain.Ket(1, -2.1, 3.2, -4.3);
        var whole = a.Pseudoinverse(b, new() { Cutoff = 1e-3 });
        Assert.Equal(9.094, whole.Norm, 0.01);
        Assert.DoesNotContain("DroppedWeight", whole.ToString(), StringComparison.Ordinal);

        var lossy = a.Pseudoinverse(b);
        Assert.Equal(0.168, lossy.DroppedWeight, 0.002);
        Assert.Contains("DroppedWeight 0.168", lossy.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(SvdTests.Methods), MemberType = typeof(SvdTests))]
    public void AKetOutsideTheSpanIsAnError(EvolutionMethod method)
    {
        var a = StoredMatrix.From(Classical.Matrix(3, 2, (j, k) => Math.Sqrt(j + 2) * (k + 1) / 3));
        var error = Assert.Throws<ArgumentException>(() => a.Procrustes(a.Domain.Ket(2, -1), new() { Method = method }));
        Assert.Contains("orthogonal to the right singular vectors V", error.Message, StringComparison.Ordinal);

        var zero = StoredMatrix.From(new double[2, 2]);
        Assert.Equal("state",
            Assert.Throws<ArgumentException>(() => zero.Pseudoinverse(zero.Codomain.Uniform(), new() { Method = method })).ParamName);
    }

    [Fact]
    public void RoundingThatCanBreakTheToleranceIsReported()
    {
        var matrix = Classical.RandomMatrix(new Random(1), 4, 4, isComplex: false);
        string Report(int bits)
        {
            var a = StoredMatrix.From(matrix, new() { PrecisionBits = bits });
            return a.Procrustes(a.Domain.Uniform()).ToString();
        }

        Assert.Contains("raise PrecisionBits", Report(8), StringComparison.Ordinal);
        Assert.DoesNotContain("raise PrecisionBits", Report(20), StringComparison.Ordinal);
    }

    [Fact]
    public void ForProcrustesRecoversARotation()
    {
        var random = new Random(13);
        var (points, rotation) =
            (Classical.RandomMatrix(random, 3, 20, isComplex: true), Classical.RandomMatrix(random, 3, 3, true).QR().Q);
        var a = StoredMatrix.ForProcrustes(points, rotation * points);
        Near.Equal(rotation, a.Svd().NearestIsometry(), 1e-4);
        Near.Equal(rotation.Column(1), a.Procrustes(a.Domain.Basis(1)).State.Amplitudes, 5e-4);
    }
}
