namespace Qsvd.Numerics;

/// <summary>Functions that keep their relative accuracy near zero, which the framework's <c>LogP1</c> and <c>ExpM1</c> do not.</summary>
internal static class ComplexMath
{
    // Under the logarithm of the smallest double, so that powers of zero vanish without an infinity.
    private const double LogOfZero = -750;

    public static double SquaredMagnitude(this Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    /// <summary>log(1 + z).</summary>
    public static Complex LogOnePlus(Complex z)
    {
        var growth = 2 * z.Real + z.SquaredMagnitude();
        var real = Math.Abs(growth) < 0.5 ? Math.Atanh(growth / (2 + growth)) : Math.Max(Math.Log((1 + z).Magnitude), LogOfZero);
        return new(real, Math.Atan2(z.Imaginary, 1 + z.Real));
    }

    /// <summary>exp(z) − 1.</summary>
    public static Complex ExpMinusOne(Complex z)
    {
        var growth = Math.Abs(z.Real) < 1 ? 2 * Math.Exp(z.Real / 2) * Math.Sinh(z.Real / 2) : Math.Exp(z.Real) - 1;
        var (sin, cos) = Math.SinCos(z.Imaginary / 2);
        return new(growth - 2 * sin * sin * (1 + growth), 2 * sin * cos * (1 + growth));
    }
}
