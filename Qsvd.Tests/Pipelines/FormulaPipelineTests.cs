using Qsvd.Entries;
using Qsvd.Oracles;
using Qsvd.Samples;

namespace Qsvd.Tests.Pipelines;

/// <summary>From C# formulas through their generated circuits to results.</summary>
public class FormulaPipelineTests
{
    private static readonly Dictionary<string,
    (QuantumMatrix Matrix, Func<int, int, Complex> Formula, ReferenceValues.KnownSpectrum Known)> Spectra = new()
    {
        ["Shaw"] = (new Kernels.ShawMatrix(), (j, k) => Kernels.Shaw(j, k, 64), ReferenceValues.Shaw),
        ["Gravity"] = (new Kernels.GravityMatrix(), (j, k) => Kernels.Gravity(j, k, 64), ReferenceValues.Gravity),
        ["Hilbert"] = (new Formulas.HilbertMatrix(), (j, k) => Formulas.Hilbert(j, k), ReferenceValues.Hilbert),
        ["Chirp"] = (new Formulas.ChirpMatrix(), Formulas.Chirp, ReferenceValues.Chirp),
    };

    public static IEnumerable<object[]> SpectraAndMethods =>
        from name in Spectra.Keys from method in Enum.GetValues<EvolutionMethod>() select new object[] { name, method };

    [Theory]
    [MemberData(nameof(SpectraAndMethods))]
    public void TheFourSpectra(string name, EvolutionMethod method)
    {
        var (a, formula, known) = Spectra[name];
        var svd = a.Svd(new() { Method = method });
        Near.Equal([.. known.Values.Where(value => value > 0.01 * known.Frobenius)], svd.Values, svd.ErrorBound);
        Near.IsSvdOf(Classical.Matrix((int)a.Rows, (int)a.Columns, formula), svd);
        Assert.InRange(a.MaxNorm / known.MaxNorm, 1 - 1e-12, 1.01);
        Assert.Equal(a.PlanSvd(new() { Method = method }).Cost, svd.Cost);
    }

    [Theory]
    [InlineData(EvolutionMethod.Suzuki2, 100)]
    [InlineData(EvolutionMethod.Suzuki4, 1000)]
    [InlineData(EvolutionMethod.Qubitization, 100_000)]
    public void LaterMethodsNeedFarFewerOracleCallsThanThePapers(EvolutionMethod method, int factor)
    {
        var shaw = new Kernels.ShawMatrix();
        Assert.True(shaw.PlanSvd(new() { Method = method }).Cost.OracleCalls * factor <= shaw.PlanSvd().Cost.OracleCalls);
    }

    [Fact]
    public void TheBalancedSuperpositionRemovesTheCostOfSkew()
    {
        var (uniform, balanced) = (new Formulas.Tall().Svd(), new Formulas.TallBalanced().Svd());
        Assert.InRange((double)uniform.Cost.OracleCalls / (double)balanced.Cost.OracleCalls, 64, 65);
        Assert.Equal(2, balanced.Values.Count);
        Near.Equal(uniform.Values, balanced.Values, uniform.ErrorBound);
        Near.Equal(Classical.Matrix(4096, 16, (j, k) => Formulas.Wave(j, k)), balanced.LowRank(), balanced.ErrorBound);
    }

    [Fact]
    public void AHermitianOracleIsExactlyHermitianAndBothEnginesRunIt()
    {
        var a = new Formulas.TwistedMatrix();
        Assert.Equal(a.ToMatrix().ConjugateTranspose(), a.ToMatrix());
        Assert.True(a.VerifyOracle().Passed && a.Extended.VerifyOracle().Passed);

        var expected =
            (BruteForce.Heralded(BruteForce.Step(a.ToMatrix(), 0.5), a.Domain.Uniform().Amplitudes).Power(3)).Column(2).Normalize(2);
        Assert.All(Enum.GetValues<Engine>(), engine =>
            Near.Equal(expected, a.Exponentiate(a.Domain.Basis(2), 0.3, new() { Steps = 3, Engine = engine }).State.Amplitudes));

        var options = new SpectralOptions { Bits = 2, StepsPerUnit = 2, Cutoff = 0.2 };
        Near.Equal(
            a.Procrustes(a.Domain.Uniform(), options with { Engine = Engine.Gates }).State.Amplitudes,
            a.Procrustes(a.Domain.Uniform(), options).State.Amplitudes);
    }

    [Fact]
    public void VerificationFailsOnACircuitThatIsNotTheMethod()
    {
        var verification = new Wrapped(new OneWrongEntry()).VerifyOracle();
        Assert.False(verification.Passed);
        Assert.Equal(3, verification.WorstError);
        Assert.Contains("at (2, 1)", verification.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void AMatrixThatDoesNotFitIsStreamedWithTheSameResult()
    {
        // The table would take 17 MB.
        var options = new SpectralOptions { MemoryLimit = 22_000_000 };
        var (streamed, tabulated) = (new Formulas.Large(), new Formulas.Large());
        Assert.True(streamed.Entries.Open(options.NewContext()).IsStreamed);
        Near.Equal(tabulated.Svd().Values, streamed.Svd(options).Values, 1e-8);
        Near.Equal(
            tabulated.Procrustes(tabulated.Domain.Basis(5)).State.Amplitudes,
            streamed.Procrustes(streamed.Domain.Basis(5), options).State.Amplitudes, 1e-8);
    }

    [Fact]
    public void AStreamedSvdRunsTheOracleInFewPasses()
    {
        var entries = new Counted(new Formulas.Large().Entries);
        Assert.Equal(2, new Wrapped(entries).Svd(new() { MemoryLimit = 22_000_000 }).Values.Count);
        Assert.InRange(entries.Reads / entries.Count, 3, 8);
    }

    [Fact]
    public void AHugeGaussianVerifiesAndItsPlanSaysThatItSampled()
    {
        var (huge, small) = (new Kernels.Gauss30(), new Kernels.Gauss10());
        Assert.True(huge.VerifyOracle().Passed);
        Assert.Equal((true, false), (huge.PlanSvd().IsNormSampled, small.PlanSvd().IsNormSampled));
        Assert.Contains("sampled", huge.PlanSvd().ToString(), StringComparison.Ordinal);
        Assert.Equal(1, (double)huge.PlanSvd().Cost.OracleCalls / (double)small.PlanSvd().Cost.OracleCalls, 0.03);
    }

    [Fact]
    public void TheSampledNormFindsWeightInACorner()
    {
        // Σ min(s, 2N − s)/s² over s = j + k + 1 is ln N + γ + 1 − ln 2, to within 1/N.
        var exact = Math.Sqrt(29 * Math.Log(2) + 1.5772156649);
        Assert.Equal(1, new Formulas.CornerMatrix().Entries.PlannedNorm(0, default) / exact, 0.05);
    }

    [Fact]
    public void TheComparisonsFiguresAreThoseOfRealRuns()
    {
        var gravity = new Kernels.GravityMatrix();
        var comparison = gravity.CompareMethods(new() { Tolerance = 0.1 });
        Assert.All(comparison.Methods, row =>
        {
            var run = gravity.Svd(new() { Method = row.Method, Tolerance = 0.1 });
            Assert.Equal(run.Cost, row.Cost);
            Assert.InRange(run.SuccessProbability / row.SuccessProbability, 0.9, 1.001);
        });

        var (classical, exact) = (comparison.Classical, Classical.SingularValues(gravity.ToMatrix()));
        Assert.Equal(classical.Values.Select((value, i) => Math.Abs(value - exact[i])).Max(), classical.Error!.Value, 1e-6);
        Assert.True(classical.MeetsTolerance && classical.EntryReads < 64 * 64);
    }

    [Fact]
    public void TheClassicalRivalClaimsNoErrorThatItCannotMeasure()
    {
        var comparison = new Formulas.CornerMatrix().CompareMethods();
        Assert.Equal((null, false), (comparison.Classical.Error, comparison.Classical.MeetsTolerance));
        Assert.Contains("classical", comparison.ToString(), StringComparison.Ordinal);
    }

    private sealed class Wrapped(EntrySource entries) : QuantumMatrix<Wrapped, Wrapped>(entries, Superposition.Uniform);

    private sealed class Counted(EntrySource inner) : EntrySource(inner.Format)
    {
        private long reads;

        public long Reads => reads;

        public override Complex Intended(long row, long column) => inner.Intended(row, column);

        public override void Read(EntryWindow window, Span<double> real, Span<double> imaginary)
        {
            Interlocked.Add(ref reads, window.Count);
            base.Read(window, real, imaginary);
        }

        protected override EntryCircuit BuildEntry() => inner.Entry;
    }

    private sealed class OneWrongEntry() : EntrySource(Right.Format)
    {
        private static readonly EntrySource Right = StoredMatrix.From(Classical.Matrix(4, 4, (j, k) => j - k)).Entries;

        public override Complex Intended(long row, long column) => row - column + ((row, column) == (2, 1) ? 3 : 0);

        protected override EntryCircuit BuildEntry() => Right.Entry;
    }
}
