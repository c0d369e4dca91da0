namespace Qsvd.Tests.Compiler;

/// <summary>Matrices as a textbook writes them compile the first time, to circuits that agree with their methods.</summary>
public class TextbookTests
{
    private const string Source = """
        [MatrixOracle(24, 20)] static double Cauchy(int j, int k) => 1 / ((j + 0.5) - (k + 1.0));
        [HermitianOracle(32)] static double Hilbert(int j, int k) => 1.0 / (j + k + 1);
        [HermitianOracle(32)] static double KacMurdockSzego(int j, int k) => Math.Pow(0.8, Math.Abs(j - k));
        [HermitianOracle(32)] static double Prolate(int j, int k) =>
            j == k ? 0.5 : Math.Sin(0.5 * Math.PI * (j - k)) / (Math.PI * (j - k));
        [HermitianOracle(24)] static double Lehmer(int j, int k) => (Math.Min(j, k) + 1.0) / (Math.Max(j, k) + 1);
        [HermitianOracle(20)] static int Laplacian(int j, int k) => (j - k) switch { 0 => 2, 1 or -1 => -1, _ => 0 };
        [MatrixOracle(20, 8)] static double Vandermonde(int j, int k, int m, int n) => Math.Pow(-1 + 2.0 * j / (m - 1), k);
        [MatrixOracle(16, 16)] static double Chebyshev(int j, int k) => Math.Cos(k * Math.Acos(-1 + j / 7.5));
        [MatrixOracle(24, 24)] static double Cosine(int j, int k, int m, int n) =>
            Math.Sqrt((j == 0 ? 1.0 : 2.0) / n) * Math.Cos(Math.PI * j * (k + 0.5) / n);
        [HermitianOracle(32)] static int Hadamard(int j, int k) => BitOperations.PopCount((uint)(j & k)) % 2 == 0 ? 1 : -1;
        [MatrixOracle(12, 12)] static Complex Fourier(int j, int k, int m, int n) =>
            Complex.Exp(-2 * Math.PI * Complex.ImaginaryOne * j * k / n) / Math.Sqrt(n);
        [MatrixOracle(24, 24)] static int Redheffer(int j, int k) => k == 0 || (k + 1) % (j + 1) == 0 ? 1 : 0;

        [HermitianOracle(30)]
        static double StringGreen(int j, int k, int n)
        {
            double x = (j + 0.5) / n, y = (k + 0.5) / n;
            return x < y ? x * (1 - y) : y * (1 - x);
        }

        [MatrixOracle(25, 25)]
        static Complex Helmholtz(int j, int k)
        {
            var (dx, dy) = (j % 5 - k % 5, j / 5 - k / 5);
            var r = Math.Sqrt(dx * dx + dy * dy);
            return r == 0 ? 0 : Complex.FromPolarCoordinates(1 / (4 * Math.PI * r), 2 * r);
        }

        [HermitianOracle(16)]
        static int Gcd(int j, int k)
        {
            var (a, b) = (j + 1, k + 1);
            for (var i = 0; i < 8 && b != 0; i++) (a, b) = (b, a % b);
            return a;
        }

        [HermitianOracle(13)]
        static int Paley(int j, int k, int p)
        {
            if (j == k) return 0;
            for (var x = 1; x <= p / 2; x++)
            {
                if ((x * x - j + k) % p == 0) return 1;
            }

            return -1;
        }

        static readonly double[,] Points = { { 0, 0 }, { 1, 0.2 }, { 0.3, 0.9 }, { -0.7, 0.4 }, { -0.2, -1.1 }, { 0.8, -0.6 } };

        [HermitianOracle(6)]
        static double Matern(int j, int k)
        {
            var r = Math.Sqrt(Math.Pow(Points[j, 0] - Points[k, 0], 2) + Math.Pow(Points[j, 1] - Points[k, 1], 2));
            return (1 + Math.Sqrt(3) * r) * Math.Exp(-Math.Sqrt(3) * r);
        }

        [MatrixOracle(32, 24)]
        static double Hash(int j, int k)
        {
            unchecked
            {
                var h = (ulong)j << 32 | (uint)k;
                h = (h ^ h >> 30) * 0xBF58476D1CE4E5B9;
                h = (h ^ h >> 27) * 0x94D049BB133111EB;
                return (h >> 11) / (double)(1L << 53) - 0.5;
            }
        }
        """;

    private static readonly Lazy<TestBuild> Build = new(TestProject.WithMembers(Source).Build);

    [Theory]
    [InlineData("Cauchy")]
    [InlineData("Hilbert")]
    [InlineData("KacMurdockSzego")]
    [InlineData("Prolate")]
    [InlineData("Lehmer")]
    [InlineData("Laplacian")]
    [InlineData("Vandermonde")]
    [InlineData("Chebyshev")]
    [InlineData("Cosine")]
    [InlineData("Hadamard")]
    [InlineData("Fourier")]
    [InlineData("Redheffer")]
    [InlineData("StringGreen")]
    [InlineData("Helmholtz")]
    [InlineData("Gcd")]
    [InlineData("Paley")]
    [InlineData("Matern")]
    [InlineData("Hash")]
    public void CircuitAgreesWithTheMethodOnEveryEntry(string name)
    {
        var matrix = Build.Value.Matrix(name + "Matrix");
        var verification = matrix.VerifyOracle();
        var largest = matrix.ToMatrix().Enumerate().Max(entry => entry.Magnitude);

        Assert.True(verification.Passed, verification.ToString());
        Assert.Equal(matrix.Rows * matrix.Columns, verification.EntriesChecked);
        Assert.InRange(matrix.EntryError, 0, Math.Pow(2, -20) * matrix.MaxNorm);
        Assert.InRange(matrix.MaxNorm, largest - matrix.EntryError, 1.01 * largest);
    }

    [Fact]
    public void NoneGetsAWarning() => Assert.Empty(Build.Value.Problems);
}
