namespace Qsvd.Tests.Costs;

public partial class FormulaCostTests
{
    [Fact]
    public void OraclesAndTheirPlansCostWhatTheirExpandedCircuitsHold()
    {
        var (small, chirp) = (new Small(), new ChirpMatrix());
        var options = new SpectralOptions { Bits = 2, StepsPerUnit = 1 };
        Circuit[] circuits =
        [
            small.Oracle,
            chirp.Oracle,
            new Huge().Oracle,
            small.PlanExponentiate(small.Domain.Uniform(), 0.1, new() { Steps = 2 }).Circuit,
            small.PlanEigen(options).Circuit,
            chirp.PlanSvd(options).Circuit,
            chirp.PlanProcrustes(chirp.Domain.Basis(1), options).Circuit,
        ];
        Assert.All(circuits, ExpandedCount.AssertMatches);
    }

    [Theory]
    [InlineData(EvolutionMethod.ModifiedSwap)]
    [InlineData(EvolutionMethod.Suzuki2)]
    [InlineData(EvolutionMethod.Suzuki4)]
    [InlineData(EvolutionMethod.Qubitization)]
    public void PlansOfATrillionRowsAreCountedDownToTheSourceExpression(EvolutionMethod method)
    {
        var a = new Huge();
        var (options, uniform) = (new SpectralOptions { Method = method }, a.Domain.Uniform());
        Circuit[] circuits =
        [
            a.PlanExponentiate(uniform, 1.0 / a.Rows, new() { Method = method }).Circuit,
            a.PlanEstimatePhases(uniform, options).Circuit,
            a.PlanEigen(options).Circuit,
            a.PlanSvd(options).Circuit,
            a.PlanProcrustes(uniform, options).Circuit,
            a.PlanPseudoinverse(uniform, options).Circuit,
        ];

        // The oracle computes an entry and uncomputes it, which in a plan are two calls.
        var inOracle = Exponentials(a.Oracle.Breakdown);
        Assert.InRange(inOracle, a.Oracle.Cost.Toffolis / 4, a.Oracle.Cost.Toffolis);
        Assert.All(circuits, circuit =>
        {
            Assert.True(circuit.Cost.OracleCalls > 0 && circuit.Cost.Qubits > 80);
            Assert.Equal(inOracle * circuit.Cost.OracleCalls / 2, Exponentials(circuit.Breakdown));
        });

        static BigInteger Exponentials(CostBreakdown block) => block.Name.StartsWith("Math.Exp(", StringComparison.Ordinal)
            ? block.Cost.Toffolis
            : block.Parts.Aggregate(BigInteger.Zero, (sum, part) => sum + Exponentials(part));
    }

    [HermitianOracle(12, Name = "Small")]
    [HermitianOracle(1L << 40, Name = "Huge")]
    private static double Gauss(long j, long k, long n)
    {
        var d = (double)(j - k) / n;
        return Math.Exp(-8 * d * d);
    }

    [MatrixOracle(5, 3, PrecisionBits = 8)]
    private static Complex Chirp(int j, int k) => Complex.FromPolarCoordinates(1, 0.4 * j * k);
}
