using MathNet.Numerics.LinearAlgebra;

namespace Qsvd.Samples;

/// <summary>The classical yardsticks that the claims are measured with.</summary>
internal static class Measurements
{
    /// <summary>S_A|j, k⟩ = A_jk|k, j⟩, written out.</summary>
    public static ComplexMatrix ModifiedSwap(ComplexMatrix a)
    {
        var n = a.RowCount;
        return ComplexMatrix.Build.Dense(n * n, n * n, (to, from) => to == from % n * n + from / n ? a[from / n, from % n] : 0);
    }

    public static double[] Eigenvalues(ComplexMatrix hermitian) =>
        [.. hermitian.Evd(Symmetricity.Hermitian).EigenValues.Select(value => value.Real).Order()];

    public static double TraceNorm(ComplexMatrix hermitian) => Eigenvalues(hermitian).Sum(Math.Abs);

    public static ComplexMatrix Projector(ComplexVector ket) => ket.OuterProduct(ket.Conjugate());

    /// <summary>exp(−i·A·time)·ψ by its series, in slices short enough to converge at once.</summary>
    public static ComplexVector Evolved<TSpace>(HermitianMatrix<TSpace> a, Ket<TSpace> state, double time)
    {
        var slices = (int)Math.Ceiling(a.MaxNorm * a.Rows * time / 4);
        var (generator, ket) = (a.ToMatrix() * new Complex(0, -time / slices), state.Amplitudes);
        for (var slice = 0; slice < slices; slice++)
        {
            var term = ket;
            for (var k = 1; term.L2Norm() > 1e-16; k++)
            {
                term = generator * term / k;
                ket += term;
            }
        }

        return ket;
    }

    /// <summary>The trace-norm error of the paper's channel.</summary>
    public static double ChannelError<TSpace>(HermitianMatrix<TSpace> a, Ket<TSpace> state, double time, BigInteger steps) =>
        TraceNorm(a.Exponentiate(state.ToDensity(), time, new() { Steps = steps }).State.Matrix - Projector(Evolved(a, state, time)));

    /// <summary>The slope of log y against log x, by least squares.</summary>
    public static double Exponent(double[] xs, Func<double, double> y) =>
        MathNet.Numerics.Fit.Line(Array.ConvertAll(xs, Math.Log), Array.ConvertAll(xs, x => Math.Log(y(x)))).B;
}
