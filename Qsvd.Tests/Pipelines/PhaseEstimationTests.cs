namespace Qsvd.Tests.Pipelines;

public class PhaseEstimationTests
{
    private static readonly ComplexMatrix Frame = Classical.RandomMatrix(new Random(20), 5, 2, isComplex: true).QR().Q;
    private static readonly ComplexMatrix Matrix = Frame * Classical.Diagonal([4, -3]) * Frame.ConjugateTranspose();
    private static readonly StoredHermitianMatrix A = StoredMatrix.Hermitian(Matrix);
    private static readonly Ket<StoredHermitianMatrix.Space> Ket = A.Domain.Ket(Frame * Classical.Vector(0.6, 0.8));

    [Theory]
    [MemberData(nameof(SvdTests.Methods), MemberType = typeof(SvdTests))]
    public void ByDefaultAKetsOutcomesLieWithinTheTolerance(EvolutionMethod method)
    {
        var result = A.EstimatePhases(Ket, new() { Method = method });
        Near.Equal([0.36, 0.64], [WeightNear(result, 4), WeightNear(result, -3)], 0.02);
        Near.AtMost(1e-3, Classical.TraceDistance(Frame.Column(1), result.StateAfter(Likeliest(result, -3)).Amplitudes));
    }

    [Fact]
    public void ByDefaultADensityStatesPeaksLieWithinTheTolerance()
    {
        var result = A.EstimatePhases(Ket.ToDensity());
        Assert.Equal(1, result.Probabilities.Sum(), 1e-12);
        Assert.InRange(WeightNear(result, 4) / 0.36, 0.8, 1.001);
        Near.AtMost(2e-3, Classical.TraceDistance(Classical.Projector(Frame.Column(1)), result.StateAfter(Likeliest(result, -3)).Matrix));
    }

    [Fact]
    public void SmootherWindowsLeakLess()
    {
        double Leak(Window window)
        {
            var result = A.EstimatePhases(Ket, new() { Bits = 9, Window = window, Tolerance = 1e-9 });
            return WeightNear(result, 0.5, within: 2);
        }

        Assert.True(Leak(Window.Rectangular) > 100 * Leak(Window.Sine) && Leak(Window.Sine) > 10 * Leak(Window.Kaiser));
    }

    [Fact]
    public void SamplesFollowTheDistributionAndTheSeed()
    {
        var result = A.EstimatePhases(Ket, new() { Bits = 4 });
        var shots = result.Sample(40_000, seed: 3);
        Near.Equal(result.Probabilities, [.. Enumerable.Range(0, 16).Select(outcome => shots.Count(shot => shot == outcome) / 4e4)], 0.01);
        Assert.Equal(shots, result.Sample(40_000, seed: 3));
        Assert.NotEqual(shots, result.Sample(40_000, seed: 4));
    }

    [Fact]
    public void AnOutcomeThatCannotOccurHasNoState()
    {
        var a = StoredMatrix.Hermitian(new double[2, 2]);
        var result = a.EstimatePhases(a.Domain.Uniform(), new() { Bits = 3 });
        Assert.Equal(1, result.Probabilities[0], 1e-12);
        Assert.Equal("outcome", Assert.Throws<ArgumentOutOfRangeException>(() => result.StateAfter(2)).ParamName);
        Assert.Equal("outcome", Assert.Throws<ArgumentOutOfRangeException>(() => result.Eigenvalue(8)).ParamName);
    }

    private static double WeightNear(PhaseDistribution result, double value, double within = 5e-3) =>
        result.Probabilities.Where((_, outcome) => Math.Abs(result.Eigenvalue(outcome) - value) <= within).Sum();

    private static int Likeliest(PhaseDistribution result, double value) => Enumerable.Range(0, result.Probabilities.Count)
        .Where(outcome => Math.Abs(result.Eigenvalue(outcome) - value) < 0.1).MaxBy(outcome => result.Probabilities[outcome]);
}
