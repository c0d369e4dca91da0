using Qsvd.Algorithms;
using Qsvd.Circuits;
using Qsvd.States;

namespace Qsvd.Tests.Circuits;

/// <summary>Each building block's circuit against its matrix, on the dense simulator.</summary>
public class BlockTests
{
    [Fact]
    public void ControlledInvertedAndRepeatedBlocksAreWhatTheySay()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var block = RandomCircuits.Nested(new Random(seed), 3, 12, depth: 2);
            var matrix = DenseSimulator.Matrix(block);
            var controlled = Classical.Matrix(16, 16, (j, k) => j % 2 != k % 2 ? 0 : j % 2 == 1 ? matrix[j / 2, k / 2] : j == k ? 1 : 0);
            Near.Equal(controlled, DenseSimulator.Matrix(block.Controlled), 1e-12);

            var builder = new CircuitBuilder("twice backwards");
            builder.Append(new BlockCall(block, IsInverse: true, Repeats: 2), builder.Declare("all", 3));
            Near.Equal((matrix * matrix).ConjugateTranspose(), DenseSimulator.Matrix(builder.Build()), 1e-12);
        }
    }

    [Fact]
    public void RepeatsAreCountedWithoutExpansionAndWorkQubitsAreReused()
    {
        var inner = new CircuitBuilder("phase on both");
        var pair = inner.Declare("pair", 2);
        var both = inner.Borrow();
        inner.Within(() => inner.And(pair[0], pair[1], both), () => inner.Phase(0.1, both));
        inner.Return(both);

        var (outer, many) = (new CircuitBuilder("many"), BigInteger.Pow(10, 30));
        var register = outer.Declare("pair", 2);
        outer.Repeat(many, inner.Build(), register);
        outer.CallInverse(inner.Build(), register);
        var cost = outer.Build().Cost;
        Assert.Equal((3, many + 1, 2 * many + 2, many + 1), (cost.Qubits, cost.Toffolis, cost.UnitaryToffolis, cost.Rotations));
    }

    [Fact]
    public void TheUniformSuperpositionCoversExactlyNIndices() => Assert.All(Enumerable.Range(1, 130), count => Near.Equal(
        Classical.Vector(
            [.. Enumerable.Range(0, 1 << Register.WidthFor(count)).Select(j => (Complex)(j < count ? 1 / Math.Sqrt(count) : 0))]),
        Classical.Vector(DenseSimulator.Run(PureState.Uniform(count).Preparation)), 1e-14));

    [Theory]
    [InlineData(1, true)]
    [InlineData(5, false)]
    [InlineData(21, true)]
    public void AStateIsPreparedWithItsGlobalPhase(int dimension, bool isComplex)
    {
        var ket = Classical.RandomMatrix(new Random(dimension), dimension, 1, isComplex).Column(0)
            .MapIndexed((i, value) => i % 4 == 3 ? 0 : -value);
        Near.Equal(ket.Normalize(2), Classical.Vector(DenseSimulator.Run(PureState.Normalised([.. ket]).Preparation)[..dimension]), 1e-14);
    }

    [Fact]
    public void TheFourierTransformIsTheFourierMatrix() => Assert.All(Enumerable.Range(1, 5), bits =>
        Near.Equal(Classical.Fourier(1 << bits) / Math.Sqrt(1 << bits), DenseSimulator.Matrix(FourierTransform.On(bits)), 1e-13));

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void WindowsHaveTheirTextbookShapes(int bits)
    {
        ComplexVector Prepared(Window kind) =>
            Classical.Vector(DenseSimulator.Run(new PhaseWindow(WindowShape.Of(kind, 1, 1), bits).Preparation()));
        ComplexVector Shape(Func<double, double> at) =>
            Classical.Vector([.. Enumerable.Range(0, 1 << bits).Select(x => (Complex)at((x + 0.5) / (1 << bits)))]).Normalize(2);
        Near.Equal(Shape(_ => 1), Prepared(Window.Rectangular), 1e-13);
        Near.Equal(Shape(double.SinPi), Prepared(Window.Sine), 1e-13);
        Near.Equal(Shape(x => MathNet.Numerics.SpecialFunctions.BesselI0(10 * Math.Sqrt(4 * x * (1 - x)))), Prepared(Window.Kaiser), 5e-4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheModifiedSwapIsItsExponential(bool isComplex)
    {
        var matrix = Classical.Matrix(new Complex[,] { { 1, new(-1, isComplex ? 1 : 0) }, { new(-1, isComplex ? -1 : 0), -1 } });
        var builder = new CircuitBuilder("swap");
        var target = builder.Declare("target", 1);
        builder.ModifiedSwap(StoredMatrix.Hermitian(matrix).Hamiltonian, builder.Declare("ancilla", 1), target, [0.7]);
        Near.Equal(BruteForce.Step(matrix, 0.7), DenseSimulator.Matrix(builder.Build()), 1e-13);
    }

    [Fact]
    public void AFunctionOfTheOutcomeIsFollowedInFarFewerGatesThanOutcomes()
    {
        static double Inverse(long outcome, long from) => outcome < from ? 0 : (double)from / outcome;
        var small = new OutcomeRotation(6, outcome => Inverse(outcome, 3), 1e-2);
        var circuit = small.Build();
        Assert.All(Enumerable.Range(0, 64), outcome =>
        {
            Assert.Equal(small.Amplitude(outcome), DenseSimulator.Run(circuit, outcome)[outcome].Real, 1e-13);
            Assert.Equal(Inverse(outcome, 3), small.Amplitude(outcome), 1.2e-2 * Inverse(outcome, 3));
        });
        Assert.InRange(new OutcomeRotation(40, outcome => Inverse(outcome, 12_345_678_901), 1e-4).Build().Cost.Rotations, 1000, 50_000);
    }
}
