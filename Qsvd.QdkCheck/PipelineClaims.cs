using Qsvd.Algorithms;
using Qsvd.Circuits;

namespace Qsvd.QdkCheck;

/// <summary>Small plans, whose expected values come from the structured engine: closed forms that never see the circuit.</summary>
internal static class PipelineClaims
{
    private const int Shots = 5000;

    private static readonly StoredHermitianMatrix Three = StoredMatrix.Hermitian(new Complex[,]
    {
        { 1, new(0.5, -0.25), -0.75 },
        { new(0.5, 0.25), -0.5, new(0, 1) },
        { -0.75, new(0, -1), 0.25 },
    });

    private static readonly Ket<StoredHermitianMatrix.Space> Start =
        Three.Domain.Ket(new Complex(0.6, 0.1), -0.3, new Complex(0, 0.7));

    public static void AddTo(ClaimFolder claims)
    {
        AddEvolution(claims, "step", Three.PlanExponentiate(Start, 0.2, new() { Steps = 1 }));
        AddEvolution(claims, "suzuki2", Three.PlanExponentiate(Start, -0.5, new() { Steps = 2, Method = EvolutionMethod.Suzuki2 }));
        AddEvolution(claims, "suzuki4", Three.PlanExponentiate(Start, 0.5, new() { Steps = 1, Method = EvolutionMethod.Suzuki4 }));
        AddEvolution(claims, "qubitization",
            Three.PlanExponentiate(Start, 0.3, new() { Tolerance = 0.1, Method = EvolutionMethod.Qubitization }));
        AddControlledSteps(claims);
        AddFilters(claims);
        AddPhaseEstimations(claims);

        // Loops that the estimator multiplies out, and the measurement that picks a start state.
        var svd = Three.PlanSvd(new() { Bits = 6, StepsPerUnit = 1000 }).Circuit;
        claims.Add("svd", ClaimFolder.QSharp, svd, ClaimFolder.Counts(svd, svd.Cost.UnitaryToffolis));
        claims.Add("svd", ClaimFolder.QSharpErasing, svd, ClaimFolder.Counts(svd, svd.Cost.Toffolis));
        claims.Add("small-svd", Three.PlanSvd(new() { Bits = 2, StepsPerUnit = 1 }).Circuit);
    }

    public static void AddEvolution<TSpace>(ClaimFolder claims, string name, Plan<EvolutionResult<Ket<TSpace>>> plan)
    {
        var result = plan.Run();
        claims.Add(name, plan.Circuit, Target(plan.Circuit, result.State, result.SuccessProbability));
    }

    private static void AddControlledSteps(ClaimFolder claims)
    {
        // The control's two halves hold the start state and what one heralded step leaves of it.
        var step = Three.Exponentiate(Start, 0.2, new() { Steps = 1 });
        AddControlledStep(claims, "controlled-step", Three, Start, 0.2, step.State.Amplitudes * Math.Sqrt(step.SuccessProbability));

        // The uniform ket is an eigenvector of the swap, so all that happens is the phase e^(−iΔt) on the control, for Δt = 2·time.
        var ones = StoredMatrix.Hermitian(new double[,] { { 1, 1 }, { 1, 1 } });
        var uniform = ones.Domain.Uniform();
        AddControlledStep(claims, "controlled-ones", ones, uniform, 0.35, uniform.Amplitudes * Complex.FromPolarCoordinates(1, -0.7));
    }

    private static void AddControlledStep<TSpace>(
        ClaimFolder claims, string name, HermitianMatrix<TSpace> a, Ket<TSpace> start, double time, IList<Complex> stepped)
    {
        var builder = new CircuitBuilder(name);
        var (control, target) = (builder.Declare("control", 1), builder.Declare("target", a.Hamiltonian.IndexWidth));
        builder.H(control[0]);
        builder.Prepare([.. start.Amplitudes], target);
        var unit = new SwapPropagator(a.Hamiltonian, [[1]], time, steps: 1, discards: false);
        builder.Call(unit.ControlledStep(inverse: false), control, target);
        var circuit = builder.Build();

        var weight = 1 + stepped.Sum(amplitude => Math.Pow(amplitude.Magnitude, 2));
        var terms = new[] { start.Amplitudes, stepped }
            .SelectMany((half, bit) => half.Select((amplitude, j) => (new long[] { bit, j }, amplitude / Math.Sqrt(weight))));
        claims.Add(name, circuit, Claim.State(circuit, ["control", "target"], terms) with { SuccessProbability = weight / 2 });
    }

    private static void AddFilters(ClaimFolder claims)
    {
        // Small, and likely to succeed, since the QDK repeats a run until one does.
        var a = StoredMatrix.From(new Complex[,] { { 1, new(0, 0.5) }, { -1, 1 } });
        var options = new SpectralOptions { Bits = 2, UnitTime = 1, StepsPerUnit = 16, Window = Window.Sine, Cutoff = 0.3 };
        var procrustes = a.PlanProcrustes(a.Domain.Ket(0.8, -0.5), options);
        var moved = procrustes.Run();
        claims.Add("procrustes", procrustes.Circuit, Target(procrustes.Circuit, moved.State, moved.SuccessProbability));

        var pseudoinverse = a.PlanPseudoinverse(
            a.Codomain.Ket(1, -2), options with { Method = EvolutionMethod.Suzuki2, StepsPerUnit = 1, Cutoff = 0.8 });
        var solved = pseudoinverse.Run();
        claims.Add("pseudoinverse", pseudoinverse.Circuit, Target(pseudoinverse.Circuit, solved.State, solved.SuccessProbability));
    }

    private static void AddPhaseEstimations(ClaimFolder claims)
    {
        // Steps this long are far from exp(−iAt), and that is where the two variants differ.
        var a = StoredMatrix.Hermitian(new double[,] { { 1, 0.5 }, { 0.5, -1 } });
        var start = a.Domain.Ket(0.9, 0.4);
        var options = new PhaseOptions { Bits = 2, UnitTime = 0.6, StepsPerUnit = 1, Window = Window.Rectangular };

        var heralded = a.PlanEstimatePhases(start, options);
        claims.Add("phases-heralded", heralded.Circuit, Distribution(heralded.Run()), Outcomes(heralded));

        var discarded = a.PlanEstimatePhases(a.Domain.Density(new double[,] { { 0.8, 0.3 }, { 0.3, 0.2 } }), options);
        var expected = Distribution(discarded.Run());
        claims.Add("phases-discarded", discarded.Circuit, expected);
        claims.Add("phases-discarded", ClaimFolder.QSharp, discarded.Circuit,
            expected with { Damage = ["MResetEachZ(phaseQubits)", "MResetEachZ(phaseQubits[...-1...])"] });

        var walk = a.PlanEstimatePhases(start, new() { Bits = 3, Method = EvolutionMethod.Qubitization, Window = Window.Kaiser });
        claims.Add("phases-qubitization", walk.Circuit, Outcomes(walk));
    }

    private static Claim Target<TSpace>(Circuit circuit, Ket<TSpace> state, double successProbability)
    {
        var terms = state.Amplitudes.Select((amplitude, j) => (new long[] { j }, amplitude));
        return Claim.State(circuit, ["target"], terms) with { SuccessProbability = successProbability };
    }

    private static Claim Distribution(PhaseDistribution result) =>
        new("distribution") { Probabilities = [.. result.Probabilities.Select(p => p * result.SuccessProbability)], Shots = Shots };

    // The state just before the phase register is read.
    private static Claim Outcomes<TSpace>(Plan<PhaseEstimationResult<Ket<TSpace>>> plan)
    {
        var result = plan.Run();
        var terms = result.Probabilities.SelectMany((p, outcome) =>
            result.StateAfter(outcome).Amplitudes.Select((amplitude, j) => (new long[] { outcome, j }, amplitude * Math.Sqrt(p))));
        return Claim.State(plan.Circuit, ["phase", "target"], terms) with { SuccessProbability = result.SuccessProbability };
    }
}
