namespace Qsvd.Tests.Pipelines;

public class ReferenceCaseTests
{
    public static TheoryData<bool, Engine> Cases => new()
    {
        { false, Engine.Structured }, { false, Engine.Gates }, { true, Engine.Structured }, { true, Engine.Gates },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void ExponentiationMatchesBruteForceInBothVariants(bool isComplex, Engine engine)
    {
        var small = isComplex ? ReferenceValues.Complex2 : ReferenceValues.Real3;
        var a = StoredMatrix.Hermitian(small.Matrix);
        var (ket, options) = (a.Domain.Ket(small.Ket), new EvolutionOptions { Steps = small.Steps, Engine = engine });

        var heralded = a.Exponentiate(ket, small.Time, options);
        Near.Equal(Classical.Matrix(small.Heralded.Density), heralded.State.ToDensity().Matrix);
        Assert.Equal(small.Heralded.Success, heralded.SuccessProbability, 1e-9);
        Assert.Equal(2 * small.Steps, heralded.Cost.OracleCalls);

        var discarded = a.Exponentiate(ket.ToDensity(), small.Time, options);
        Near.Equal(Classical.Matrix(small.Discarded.Density), discarded.State.Matrix);
        Assert.Equal(small.Discarded.Success, discarded.SuccessProbability, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void PhaseEstimationMatchesBruteForceInBothVariants(bool isComplex, Engine engine)
    {
        var small = isComplex ? ReferenceValues.Complex2 : ReferenceValues.Real3;
        var a = StoredMatrix.Hermitian(small.Matrix);
        var ket = a.Domain.Ket(small.Ket);
        var options = new PhaseOptions { Bits = small.Bits, UnitTime = small.UnitTime, StepsPerUnit = small.StepsPerUnit, Engine = engine };

        var heralded = a.EstimatePhases(ket, options);
        Near.Equal(small.Heralded.Outcomes, heralded.Probabilities);
        Assert.Equal(small.Heralded.PhaseSuccess, heralded.SuccessProbability, 1e-9);
        Assert.Equal(-Math.Tau / (1 << small.Bits) / small.UnitTime, heralded.Eigenvalue((1 << small.Bits) - 1), 1e-12);

        var discarded = a.EstimatePhases(ket.ToDensity(), options);
        Near.Equal(small.Discarded.Outcomes, discarded.Probabilities);
        Assert.Equal(small.Discarded.PhaseSuccess, discarded.SuccessProbability, 1e-9);
    }
}
