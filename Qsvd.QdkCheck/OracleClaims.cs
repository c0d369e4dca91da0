namespace Qsvd.QdkCheck;

/// <summary>Oracles run on all rows and columns at once: each branch must hold our entry, with every work qubit at zero.</summary>
internal static class OracleClaims
{
    public static void AddTo(ClaimFolder claims)
    {
        Complex[,] data = { { new(1, -2), 0.3 }, { new(-0.7, 0.1), new(0, 3) } };
        Add(claims, "oracle-stored", StoredMatrix.From(data), (j, k) => data[j, k]);
    }

    private static void Add(ClaimFolder claims, string name, QuantumMatrix a, Func<int, int, Complex> formula)
    {
        if (Cells(a).Any(cell => Complex.Abs(a[cell.Row, cell.Column] - formula(cell.Row, cell.Column)) > a.EntryError))
        {
            throw new InvalidOperationException($"{name}: our entries are not the formula's.");
        }

        claims.Add(name, a.Oracle, Entries(a));
        claims.Add(name, ClaimFolder.QSharpErasing, a.Oracle, Entries(a));
        claims.Add(name, ClaimFolder.QSharpErasing, a.Oracle, ClaimFolder.Counts(a.Oracle, a.Oracle.Cost.Toffolis));
    }

    private static Claim Entries(QuantumMatrix a)
    {
        var bits = a.Oracle["entry"].Count / (a.Entries.IsComplex ? 2 : 1);
        var amplitude = new Complex(1 / Math.Sqrt(a.Rows * a.Columns), 0);
        var terms = Cells(a).Select(cell => (new[] { cell.Row, cell.Column, Word(a[cell.Row, cell.Column] / a.EntryScale) }, amplitude));
        return Claim.State(a.Oracle, ["row", "column", "entry"], terms) with { Superposed = ["row", "column"] };

        long Word(Complex units) => (long)Math.Round(units.Imaginary) << bits | (long)Math.Round(units.Real) & (1L << bits) - 1;
    }

    private static IEnumerable<(int Row, int Column)> Cells(QuantumMatrix a) =>
        Enumerable.Range(0, (int)(a.Rows * a.Columns)).Select(i => Math.DivRem(i, (int)a.Columns));
}
