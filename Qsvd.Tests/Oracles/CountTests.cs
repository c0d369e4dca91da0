namespace Qsvd.Tests.Oracles;

/// <summary>The counts that the documentation quotes: those of whole oracles from plain C#, clean-up included.</summary>
public class CountTests
{
    private const int N = 1 << 16;

    private const string Table = """
        static readonly int[] Values = Scrambled();
        static int[] Scrambled()
        {
            var values = new int[4096];
            for (var i = 0; i < values.Length; i++) values[i] = (i * i * 31 + i * 40503) % 65521;
            return values;
        }
        """;

    private static readonly Dictionary<string, OracleCase> Cases = new()
    {
        ["add"] = new("(ushort)(j + k)", N, N, Type: "int"),
        ["compare"] = new("j < k ? 1 : 0", N, N, Type: "int"),
        ["controlled add"] = new("(ushort)(j + (j >= 65536 ? k : 0))", 2 * N, N, Type: "int"),
        ["multiply"] = new("(long)j * k", N, N, Type: "long"),
        ["multiply, low half"] = new("(ushort)(j * k)", N, N, Type: "int"),
        ["multiply, high half"] = new("(double)j / m * k / n", N, N, 16),
        ["look-up of 32"] = new("Values[j]", 32, 1, Type: "int"),
        ["look-up of 4096"] = new("Values[j]", 4096, 1, Type: "int"),
        ["exp(-x²)"] = new("{ var x = j / 4294967296.0 - 8; return Math.Exp(-x * x); }", 1L << 36, 1, 24),
        ["arcsine"] = new("Math.Asin(2.0 * j / m - 1)", 1L << 32, 1, 24),
        ["Coulomb"] = Kernels.Case("Coulomb", 1L << 30),
        ["Gauss"] = Kernels.Case("Gauss", 1L << 30),
        ["Hilbert"] = Kernels.Case("Hilbert", 1L << 30),
        ["Fourier"] = Kernels.Case("Fourier", 1L << 30),
        ["Shaw 64"] = Kernels.Case("Shaw", 64),
        ["Gravity 64"] = Kernels.Case("Gravity", 64),
    };

    private static readonly Lazy<OracleBatch> Batch = new(() => new([.. Cases.Values], Table));

    [Theory]
    [InlineData("add", 15, 66)]
    [InlineData("compare", 16, 51)]
    [InlineData("controlled add", 31, 83)]
    [InlineData("multiply", 303, 401)]
    [InlineData("multiply, low half", 151, 217)]
    [InlineData("multiply, high half", 406, 89)]
    [InlineData("look-up of 32", 30, 71)]
    [InlineData("look-up of 4096", 734, 542)]
    [InlineData("exp(-x²)", 1505, 288)]
    [InlineData("arcsine", 1732, 416)]
    [InlineData("Coulomb", 1699, 825)]
    [InlineData("Gauss", 1003, 273)]
    [InlineData("Hilbert", 861, 290)]
    [InlineData("Fourier", 3108, 908)]
    [InlineData("Shaw 64", 4319, 635)]
    [InlineData("Gravity 64", 110, 147)]
    public void OracleTakes(string name, int toffolis, int qubits)
    {
        var cost = Batch.Value.Verified(Cases.Keys.ToList().IndexOf(name)).Oracle.Cost;

        Assert.Equal((toffolis, qubits), ((int)cost.Toffolis, cost.Qubits));
    }
}
