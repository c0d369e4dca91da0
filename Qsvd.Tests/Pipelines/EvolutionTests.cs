namespace Qsvd.Tests.Pipelines;

public class EvolutionTests
{
    [Theory]
    [MemberData(nameof(EngineAgreementTests.Methods), MemberType = typeof(EngineAgreementTests))]
    public void DefaultsMeetTheToleranceWithTheGlobalPhase(EvolutionMethod method, bool isComplex)
    {
        var random = new Random(14);
        var (matrix, ket) = (Classical.RandomHermitian(random, 11, isComplex), Classical.RandomKet(random, 11));
        var a = StoredMatrix.Hermitian(matrix, new() { PrecisionBits = 40 });
        foreach (var (time, tolerance) in new[] { (0, 1e-3), (1e-9, 1e-3), (0.4, 1e-3), (-3, 1e-7), (200, 1e-3), (200, 1e-6) })
        {
            var result = a.Exponentiate(a.Domain.Ket(ket), time, new() { Method = method, Tolerance = tolerance });
            var exact = Classical.Evolution(matrix, time) * ket;
            Near.AtMost(tolerance, result.ErrorBound, "ErrorBound");
            Near.AtMost(result.ErrorBound, Classical.TraceDistance(exact, result.State.Amplitudes));
            Near.Equal(exact, result.State.Amplitudes, tolerance);
            Assert.InRange(result.SuccessProbability, 1 - tolerance, 1);
        }
    }

    [Fact]
    public void TheChannelsErrorKeepsFallingUpToATrillionSteps()
    {
        var random = new Random(15);
        var a = StoredMatrix.Hermitian(Classical.RandomHermitian(random, 8, isComplex: true));
        var (state, exact) = (Classical.RandomDensity(random, 8, rank: 2), Classical.Evolution(a.ToMatrix(), 2));
        double ErrorTimesSteps(long steps) => steps * Classical.TraceDistance(
            exact * state * exact.ConjugateTranspose(), a.Exponentiate(a.Domain.Density(state), 2, new() { Steps = steps }).State.Matrix);
        Assert.Equal(1, ErrorTimesSteps(1_000_000_000_000) / ErrorTimesSteps(1_000_000), 0.01);
    }

    [Theory]
    [InlineData(Engine.Structured)]
    [InlineData(Engine.Gates)]
    public void AGivenAncillaMatchesBruteForce(Engine engine)
    {
        var random = new Random(16);
        var a = StoredMatrix.Hermitian(Classical.RandomHermitian(random, 3, isComplex: true));
        var (step, options) = (BruteForce.Step(a.ToMatrix(), 0.6), new EvolutionOptions { Steps = 2, Engine = engine });

        ComplexMatrix rho = Classical.RandomDensity(random, 3, rank: 2), sigma = Classical.RandomDensity(random, 3, rank: 3);
        Near.Equal(
            BruteForce.Channel(step, rho, BruteForce.Channel(step, rho, sigma)),
            a.Exponentiate(a.Domain.Density(sigma), 1.2, a.Domain.Density(rho), options).State.Matrix);

        ComplexVector ancilla = Classical.RandomKet(random, 3), ket = Classical.RandomKet(random, 3);
        Near.Equal(
            (BruteForce.Heralded(step, ancilla).Power(2) * ket).Normalize(2),
            a.Exponentiate(a.Domain.Ket(ket), 1.2, a.Domain.Ket(ancilla), options).State.Amplitudes);
    }

    [Fact]
    public void AGivenAncillaSimulatesTheEntrywiseProduct()
    {
        var random = new Random(17);
        var matrix = Classical.RandomHermitian(random, 6, isComplex: true);
        var a = StoredMatrix.Hermitian(matrix);
        ComplexMatrix rho = Classical.RandomDensity(random, 6, rank: 3), sigma = Classical.RandomDensity(random, 6, rank: 1);
        var (result, exact) =
            (a.Exponentiate(a.Domain.Density(sigma), 9, a.Domain.Density(rho)), Classical.Evolution(matrix.PointwiseMultiply(rho), 9));
        Near.AtMost(1e-3, result.ErrorBound);
        Near.AtMost(result.ErrorBound, Classical.TraceDistance(exact * sigma * exact.ConjugateTranspose(), result.State.Matrix));
    }

    [Fact]
    public void QuantumPcaExponentiatesItsDensityAndFindsItsComponents()
    {
        var random = new Random(18);
        var frame = Classical.RandomMatrix(random, 4, 2, isComplex: true).QR().Q;
        var rho = frame * Classical.Diagonal([0.75, 0.25]) * frame.ConjugateTranspose();
        var pca = new QuantumPca(rho * 7);
        var evolved = pca.Exponentiate(pca.Domain.Basis(0).ToDensity(), 3);
        Near.AtMost(
            evolved.ErrorBound, Classical.TraceDistance(Classical.Projector(Classical.Evolution(rho, 3).Column(0)), evolved.State.Matrix));

        var phases = pca.EstimatePhases(new() { Bits = 4, UnitTime = Math.PI / 2, Tolerance = 1e-6 });
        Near.Equal(
            [0.25, 0.75, 0.25, 0.75], [phases.Eigenvalue(1), phases.Eigenvalue(3), phases.Probabilities[1], phases.Probabilities[3]], 1e-5);
        Near.Equal(Classical.Projector(frame.Column(0)), phases.StateAfter(3).Matrix, 1e-5);
    }

    [Theory]
    [InlineData(EvolutionMethod.ModifiedSwap, 2)]
    [InlineData(EvolutionMethod.Suzuki2, 1.5)]
    [InlineData(EvolutionMethod.Suzuki4, 1.25)]
    [InlineData(EvolutionMethod.Qubitization, 1)]
    public void OracleCallsGrowWithTheMethodsExponent(EvolutionMethod method, double exponent)
    {
        var a = StoredMatrix.Hermitian(ReferenceValues.Real3.Matrix);
        var fitted = Classical.Exponent(
            [30, 100, 300, 1000, 3000], time =>
                (double)a.PlanExponentiate(a.Domain.Uniform(), time, new() { Method = method }).Cost.OracleCalls);
        Assert.Equal(exponent, fitted, 0.03);
    }

    [Theory]
    [InlineData(EvolutionMethod.ModifiedSwap, 1)]
    [InlineData(EvolutionMethod.Suzuki2, 2)]
    [InlineData(EvolutionMethod.Suzuki4, 4)]
    public void TheErrorFallsWithTheMethodsOrder(EvolutionMethod method, int order)
    {
        var random = new Random(19);
        var a = StoredMatrix.Hermitian(Classical.RandomHermitian(random, 5, isComplex: true));
        var ket = Classical.RandomKet(random, 5);
        var fitted = Classical.Exponent([32, 64, 128], steps => Classical.TraceDistance(
            Classical.Evolution(a.ToMatrix(), 1) * ket,
            a.Exponentiate(a.Domain.Ket(ket), 1, new() { Method = method, Steps = (int)steps }).State.Amplitudes));
        Assert.Equal(-order, fitted, 0.1);
    }

    [Fact]
    public void AStepWithNoBasisOfEigenvectorsIsStillFollowed()
    {
        // With the diagonal at 2y, M = [[1 + cos y, −i·sin y], [−i·sin y, cos y − 1]]/2 for y = π/2 is a Jordan block.
        var a = StoredMatrix.Hermitian(new double[,] { { 0, 1 }, { 1, 2 } });
        var expected = BruteForce.Heralded(BruteForce.Step(a.ToMatrix(), Math.PI / 2), a.Domain.Uniform().Amplitudes).Column(0);
        Near.Equal(expected.Normalize(2), a.Exponentiate(a.Domain.Basis(0), Math.PI / 4, new() { Steps = 1 }).State.Amplitudes, 1e-7);
    }
}
