using MathNet.Numerics.LinearAlgebra;

namespace Qsvd.Tests.Support;

/// <summary>Classical answers from MathNet, and random inputs, that the pipelines are judged against.</summary>
internal static class Classical
{
    public static ComplexMatrix Matrix(Complex[,] entries) => ComplexMatrix.Build.DenseOfArray(entries);

    public static ComplexMatrix Matrix(int rows, int columns, Func<int, int, Complex> entry) =>
        ComplexMatrix.Build.Dense(rows, columns, entry);

    public static ComplexVector Vector(params Complex[] entries) => ComplexVector.Build.DenseOfArray(entries);

    public static ComplexMatrix Fourier(int size) => Matrix(size, size, (j, k) => Complex.FromPolarCoordinates(1, Math.Tau * j * k / size));

    public static ComplexMatrix RandomMatrix(Random random, int rows, int columns, bool isComplex) =>
        Matrix(rows, columns, (_, _) => new(2 * random.NextDouble() - 1, isComplex ? 2 * random.NextDouble() - 1 : 0));

    public static ComplexMatrix RandomHermitian(Random random, int size, bool isComplex)
    {
        var matrix = RandomMatrix(random, size, size, isComplex);
        return (matrix + matrix.ConjugateTranspose()) / 2;
    }

    public static ComplexVector RandomKet(Random random, int size) => RandomMatrix(random, size, 1, isComplex: true).Column(0).Normalize(2);

    public static ComplexMatrix RandomDensity(Random random, int size, int rank)
    {
        var factor = RandomMatrix(random, size, rank, isComplex: true);
        var density = factor * factor.ConjugateTranspose();
        return density / density.Trace();
    }

    /// <summary>U·diag(values)·V† for random isometries.</summary>
    public static ComplexMatrix WithSingularValues(Random random, int rows, int columns, bool isComplex, params double[] values) =>
        RandomMatrix(random, rows, values.Length, isComplex).QR().Q * Diagonal(values)
        * RandomMatrix(random, columns, values.Length, isComplex).QR().Q.ConjugateTranspose();

    public static ComplexMatrix Diagonal(IEnumerable<double> values) =>
        ComplexMatrix.Build.DenseOfDiagonalArray([.. values.Select(value => (Complex)value)]);

    public static ComplexMatrix Extended(ComplexMatrix a) => Matrix(a.RowCount + a.ColumnCount, a.RowCount + a.ColumnCount, (j, k) =>
        j < a.RowCount == k < a.RowCount ? 0 : j < k ? a[j, k - a.RowCount] : Complex.Conjugate(a[k, j - a.RowCount]));

    public static double[] SingularValues(ComplexMatrix a) => [.. a.Svd(computeVectors: false).S.Select(value => value.Real)];

    public static double[] Eigenvalues(ComplexMatrix hermitian) =>
        [.. hermitian.Evd(Symmetricity.Hermitian).EigenValues.Select(value => value.Real).OrderByDescending(Math.Abs)];

    /// <summary>exp(−i·A·time), by scaling and squaring.</summary>
    public static ComplexMatrix Evolution(ComplexMatrix a, double time)
    {
        var squarings = Math.Max(0, (int)Math.Ceiling(Math.Log2(a.FrobeniusNorm() * Math.Abs(time) + 1e-9)) + 1);
        var small = a * new Complex(0, -Math.ScaleB(time, -squarings));
        ComplexMatrix sum = ComplexMatrix.Build.DenseIdentity(a.RowCount), term = sum;
        for (var k = 1; k < 20; k++)
        {
            term = term * small / k;
            sum += term;
        }

        for (var i = 0; i < squarings; i++)
        {
            sum *= sum;
        }

        return sum;
    }

    /// <summary>U·diag(f(σ))·V† over the singular values above <paramref name="cutoff"/>.</summary>
    public static ComplexMatrix OfSingularValues(ComplexMatrix a, double cutoff, Func<double, double> function)
    {
        var svd = a.Svd();
        return Enumerable.Range(0, svd.S.Count).Where(i => svd.S[i].Real > cutoff).Aggregate(
            ComplexMatrix.Build.Dense(a.RowCount, a.ColumnCount),
            (sum, i) => sum + svd.U.Column(i).OuterProduct(svd.VT.Row(i)) * function(svd.S[i].Real));
    }

    public static ComplexMatrix Projector(ComplexVector ket) => ket.OuterProduct(ket.Conjugate());

    public static double TraceDistance(ComplexMatrix first, ComplexMatrix second) => SingularValues(first - second).Sum();

    public static double TraceDistance(ComplexVector first, ComplexVector second) =>
        2 * (first - second * second.ConjugateDotProduct(first)).L2Norm();

    /// <summary>The slope of log y against log x, by least squares.</summary>
    public static double Exponent(IEnumerable<double> xs, Func<double, double> y) =>
        MathNet.Numerics.Fit.Line([.. xs.Select(x => Math.Log(x))], [.. xs.Select(x => Math.Log(y(x)))]).B;
}
