namespace Qsvd.Tests.Oracles;

/// <summary>Formulas from textbooks and papers, as the bodies of <see cref="OracleCase"/>s.</summary>
internal static class Kernels
{
    public static readonly Dictionary<string, string> Real = new()
    {
        ["Shaw"] = """
            {
                double s = Math.PI * ((j + 0.5) / n - 0.5), t = Math.PI * ((k + 0.5) / n - 0.5), u = Math.PI * (Math.Sin(s) + Math.Sin(t));
                var v = (Math.Cos(s) + Math.Cos(t)) * (u == 0 ? 1 : Math.Sin(u) / u);
                return Math.PI / n * v * v;
            }
            """,
        ["Gravity"] = "{ var d = (j + 0.5) / n - (k + 0.5) / n; return 0.25 / (n * Math.Pow(0.0625 + d * d, 1.5)); }",
        ["Gauss"] = "{ var d = (double)(j - k) / n; return Math.Exp(-8 * d * d); }",
        ["SkewGauss"] = "{ var d = (j - 0.9 * k) / n; return Math.Exp(-8 * d * d); }",
        ["Hilbert"] = "1.0 / (j + k + 1)",
        ["Cauchy"] = "1 / (j - k + 0.5)",
        ["Lehmer"] = "(Math.Min(j, k) + 1.0) / (Math.Max(j, k) + 1)",
        ["KacMurdockSzego"] = "Math.Pow(0.8, Math.Abs(j - k))",
        ["InverseDistance"] = "j == k ? 0 : 1.0 / (j - k)",
        ["LogKernel"] = "{ double x = (j + 0.5) / n, y = (k + 0.5) / n; return j == k ? 0 : Math.Log(Math.Abs(x - y)); }",
        ["Green"] = "{ double x = (j + 0.5) / n, y = (k + 0.5) / n; return x < y ? x * (1 - y) : y * (1 - x); }",
        ["Abel"] = "{ double x = (double)j / n, y = (double)k / n; return x > y ? 1 / Math.Sqrt(x - y) : 0; }",
        ["Brownian"] = "Math.Min(j, k) / (double)n",
        ["Root"] = "Math.Sqrt((double)j / m * k / n)",
        ["Arccosine"] = "Math.Acos((double)(j - k) / n)",
        ["Arcsine"] = "Math.Asin((double)j / m * k / n)",
        ["Entropy"] = "{ var p = (double)(j + k) / (m + n); return p == 0 ? 0 : -p * Math.Log(p); }",
        ["Matern"] = "{ var r = Math.Sqrt(3) * Math.Abs(j - k) / (0.2 * n); return (1 + r) * Math.Exp(-r); }",
        ["Phillips"] = "{ var x = 12.0 * (j - k) / n; return Math.Abs(x) < 3 ? 1 + Math.Cos(Math.PI * x / 3) : 0; }",
        ["Baart"] = "Math.Exp(Math.PI / 2 * j / m * Math.Cos(Math.PI * k / n))",
        ["Foxgood"] = "{ double s = (j + 0.5) / n, t = (k + 0.5) / n; return Math.Sqrt(s * s + t * t); }",
        ["Sigmoid"] = "1 / (1 + Math.Exp(-20.0 * (j - 0.7 * k) / n))",
        ["Wave"] = "Math.Cos(11.0 * j / m - 7.0 * k / n) + 0.5 * Math.Sin(50.0 * (j + k) / n)",
        ["Periodic"] = "Math.Exp(-2 * Math.Pow(Math.Sin(3 * Math.PI * (j - k) / n), 2))",
        ["Angle"] = "Math.Atan2(j - m / 2, k - n / 3)",
        ["Power"] = "Math.Pow((j + 1.0) / m, 4.0 * k / n)",
        ["Coulomb"] = """
            {
                var side = (long)Math.Sqrt(n);
                var (dx, dy) = (j % side - k % side, j / side - k / side);
                return j == k ? 0 : 1 / Math.Sqrt(dx * dx + dy * dy);
            }
            """,
        ["Tangent"] = "Math.Tan(1.5 * (j - k) / n) * Math.Tanh(3.0 * j / m)",
        ["Alternating"] = "Math.Pow(-1, j + k) / (1 + Math.Abs(j - k))",
    };

    public static readonly Dictionary<string, string> Complex = new()
    {
        ["Fourier"] = "Complex.FromPolarCoordinates(1, -2 * Math.PI * (j * k % n) / n)",
        ["Chirp"] =
            "Complex.Exp(new Complex(0, 30.0 * j / m - 20.0 * k / n)) + 0.4 * Complex.Exp(new Complex(0, 12.0 * j / m * k / n))",
        ["Resolvent"] = "1 / new Complex((double)(j - k) / n, 0.05)",
    };

    public static IEnumerable<string> Names => Real.Keys.Concat(Complex.Keys);

    public static OracleCase Case(string name, long size, int precisionBits = 20) => Real.TryGetValue(name, out var body)
        ? new(body, size, size, precisionBits)
        : new(Complex[name], size, size, precisionBits, "Complex") { Index = "long" };
}
