namespace Qsvd.Tests.Costs;

public class PlanCostTests
{
    private static readonly Complex[,] Data =
        { { 1, new(0.5, -0.25), -0.75 }, { new(0.5, 0.25), -0.5, 0.125 }, { -0.75, 0.125, 0.25 } };

    [Theory]
    [InlineData(EvolutionMethod.ModifiedSwap, Superposition.Uniform, Window.Rectangular)]
    [InlineData(EvolutionMethod.Suzuki2, Superposition.Balanced, Window.Sine)]
    [InlineData(EvolutionMethod.Suzuki4, Superposition.Uniform, Window.Kaiser)]
    [InlineData(EvolutionMethod.Qubitization, Superposition.Balanced, Window.Kaiser)]
    public void EveryPlanOnKetsCostsWhatItsExpandedCircuitHolds(EvolutionMethod method, Superposition superposition, Window window)
    {
        var h = StoredMatrix.Hermitian(Data);
        var a = StoredMatrix.From(new double[,] { { 2, -1, 0 }, { 4, 3, -2 } }, new() { Superposition = superposition });
        var options =
            new SpectralOptions { Method = method, Bits = 3, StepsPerUnit = method == EvolutionMethod.Qubitization ? null : 2, Window = window };
        Circuit[] circuits =
        [
            h.Oracle,
            a.Oracle,
            a.Extended.Oracle,
            h.PlanExponentiate(h.Domain.Ket(1, 2, 3), 0.1, new() { Method = method, Tolerance = 0.05 }).Circuit,
            h.PlanEstimatePhases(h.Domain.Uniform(), options).Circuit,
            h.PlanEigen(options).Circuit,
            a.PlanSvd(options).Circuit,
            a.PlanProcrustes(a.Domain.Basis(1), options).Circuit,
            a.PlanPseudoinverse(a.Codomain.Ket(1, -2), options).Circuit,
        ];
        Assert.All(circuits, ExpandedCount.AssertMatches);
    }

    [Fact]
    public void EveryPlanOnDensityStatesCostsWhatItsExpandedCircuitHolds()
    {
        var h = StoredMatrix.Hermitian(Data);
        var mixed = h.Domain.Density(new double[,] { { 2, 1, 0 }, { 1, 2, 0 }, { 0, 0, 1 } });
        Circuit[] circuits =
        [
            h.PlanExponentiate(mixed, 0.1, new() { Steps = 3 }).Circuit,
            h.PlanExponentiate(mixed, 0.1, ancilla: mixed, new() { Steps = 3 }).Circuit,
            h.PlanEstimatePhases(mixed, new() { Bits = 2, StepsPerUnit = 2 }).Circuit,
        ];
        Assert.All(circuits, ExpandedCount.AssertMatches);
    }

    [Fact]
    public void APlanOfOverATrillionStepsIsASmallFile()
    {
        var plan = StoredMatrix.From(Data).PlanSvd(new() { Tolerance = 1e-4 });
        Assert.True(plan.Steps > 1_000_000_000_000);
        Assert.All([plan.Circuit.ToOpenQasm(), plan.Circuit.ToQSharp()], program => Assert.InRange(program.Length, 1000, 300_000));
    }
}
