namespace Qsvd.Samples;

/// <summary>A statement, and the experiment that tests it.</summary>
/// <param name="Statement">What the paper says, or what it should say.</param>
/// <param name="Measure">Gives the figures, and whether they bear the statement out.</param>
internal sealed record Claim(string Statement, Func<(string Figures, bool Holds)> Measure);

/// <summary>The claims of Rebentrost, Steffens and Lloyd (arXiv:1607.05404), each measured on the simulator.</summary>
internal static class PaperClaims
{
    public static IReadOnlyList<Claim> All { get; } = [.. StepClaims.All, .. DecompositionClaims.All, .. Corrections.All];

    public static bool Run(Terminal terminal)
    {
        var holds = true;
        terminal.Table(["claim", "measured", "holds"], All.Select(claim =>
        {
            var measured = claim.Measure();
            holds &= measured.Holds;
            return new[] { claim.Statement, measured.Figures, measured.Holds ? "yes" : "NO" };
        }), textColumns: 3);

        var a = RandomEnsemble.Hermitian(16, rank: 3, options: new() { PrecisionBits = 40 });
        terminal.Picture("error-against-steps", path => Pictures.ErrorAgainstSteps(a, a.Domain.Basis(0), 0.25, path));
        return holds;
    }
}
