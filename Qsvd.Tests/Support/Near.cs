namespace Qsvd.Tests.Support;

/// <summary>Assertions of closeness that print the distance.</summary>
internal static class Near
{
    public static void AtMost(double allowed, double distance, string what = "distance") =>
        Assert.True(distance <= allowed, $"{what} is {distance:G4}, over {allowed:G4}");

    public static void Equal(ComplexMatrix expected, ComplexMatrix actual, double allowed = 1e-9) =>
        AtMost(allowed, (expected - actual).Enumerate().Select(Complex.Abs).DefaultIfEmpty().Max());

    public static void Equal(ComplexVector expected, ComplexVector actual, double allowed = 1e-9) =>
        AtMost(allowed, (expected - actual).L2Norm());

    public static void Equal(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double allowed = 1e-9)
    {
        Assert.True(
            expected.Count == actual.Count, $"expected {string.Join(", ", expected.Take(20))}, got {string.Join(", ", actual.Take(20))}");
        AtMost(allowed, expected.Zip(actual, (x, y) => Math.Abs(x - y)).DefaultIfEmpty().Max());
    }

    /// <summary>Everything that an SVD promises, against MathNet on the matrix before rounding.</summary>
    public static void IsSvdOf(ComplexMatrix a, SvdResult svd, double tolerance = 1e-3, double cutoff = 1e-2)
    {
        var (values, norm, count) = (Classical.SingularValues(a), a.FrobeniusNorm(), svd.Values.Count);
        AtMost(tolerance * norm, svd.ErrorBound, "ErrorBound");
        Assert.InRange(
            count, values.Count(v => v > cutoff * norm + svd.ErrorBound), values.Count(v => v >= cutoff * norm - svd.ErrorBound));
        Equal(values[..count], svd.Values, svd.ErrorBound);
        for (var i = 0; i < count; i++)
        {
            Equal(a * svd.V.Column(i), svd.U.Column(i) * svd.Values[i], svd.ErrorBound);
            Equal(a.ConjugateTransposeThisAndMultiply(svd.U.Column(i)), svd.V.Column(i) * svd.Values[i], svd.ErrorBound);
        }

        IsOrthonormal(svd.U);
        IsOrthonormal(svd.V);
    }

    public static void IsEigensystemOf(ComplexMatrix a, EigenResult eigen, double tolerance = 1e-3, double cutoff = 1e-2)
    {
        var norm = a.FrobeniusNorm();
        AtMost(tolerance * norm, eigen.ErrorBound, "ErrorBound");
        Equal([.. Classical.Eigenvalues(a).Where(value => Math.Abs(value) > cutoff * norm).Order()], [.. eigen.Values.Order()],
            eigen.ErrorBound);
        Assert.All(
            eigen.Values.Zip(eigen.Values.Skip(1)), pair => Assert.True(Math.Abs(pair.First) >= Math.Abs(pair.Second) - 1e-9 * norm));
        for (var i = 0; i < eigen.Values.Count; i++)
        {
            Equal(a * eigen.Vectors.Column(i), eigen.Vectors.Column(i) * eigen.Values[i], eigen.ErrorBound);
        }

        IsOrthonormal(eigen.Vectors);
    }

    public static void IsOrthonormal(ComplexMatrix columns)
    {
        if (columns.ColumnCount > 0)
        {
            Equal(ComplexMatrix.Build.DenseIdentity(columns.ColumnCount), columns.ConjugateTransposeThisAndMultiply(columns), 1e-12);
        }
    }
}
