namespace Qsvd.Samples;

/// <summary>The main job: from a C# formula, through its oracle circuit and the paper's algorithm, to singular values.</summary>
internal static class KernelSpectra
{
    public static bool Run(Terminal terminal) =>
        Decompose(terminal, new Kernels.ShawMatrix(), Kernels.Shaw) & Decompose(terminal, new Kernels.GravityMatrix(), Kernels.Gravity);

    private static bool Decompose<TSpace>(Terminal terminal, HermitianMatrix<TSpace> a, Func<int, int, int, double> formula)
    {
        var verification = a.VerifyOracle(terminal.Cancellation);
        terminal.Line(a);
        terminal.Line($"Oracle: {a.Oracle.Cost.Qubits} qubits, {Terminal.Count(a.Oracle.Cost.Toffolis)} Toffolis. {verification}");

        var svd = terminal.WithProgress(a.Name, new(), a.Svd);
        var n = (int)a.Rows;
        var reference = MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(n, n, (j, k) => formula(j, k, n)).Svd(computeVectors: false).S;
        double[] errors = [.. svd.Values.Select((value, i) => Math.Abs(value - reference[i]))];
        terminal.Table(
            ["", "Qsvd", "MathNet", "error"],
            svd.Values.Select((value, i) => new[] { $"σ{i + 1}", $"{value:F6}", $"{reference[i]:F6}", $"{errors[i]:0.0e0}" }),
            textColumns: 1);
        terminal.Line(
            $"Error bound {svd.ErrorBound:0.0e0}. One run: {svd.Cost.Qubits} qubits, {Terminal.Count(svd.Cost.Toffolis)} Toffolis, " +
            $"{Terminal.Count(svd.Cost.OracleCalls)} oracle calls.");

        terminal.Picture(a.Name + "-low-rank", path => Pictures.LowRank(a, svd, path));
        terminal.Picture(a.Name + "-vectors", path => Pictures.SingularVectors(svd, path));
        terminal.Picture(a.Name + "-phases", path => Pictures.Phases(a.EstimatePhases(a.Domain.Ket(a.ToMatrix().Column(n / 8))), path));
        terminal.Line();
        return verification.Passed && errors.Length > 0 && errors.Max() <= svd.ErrorBound;
    }
}
