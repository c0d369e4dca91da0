using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Qsvd.CodeFixes;

namespace Qsvd.Tests.Compiler;

/// <summary>Each fix's text, which then builds without the diagnostic or any error.</summary>
public class CodeFixTests
{
    private const string Rest = "double F(int j, int k) => 1;";
    private const string Large = "[MatrixOracle(100_000, 100_000)] static";

    private static readonly CodeFixProvider[] Fixes =
    [
        new AddModifierFix(), new UseMatrixOracleFix(), new SetMaxNormFix(), new BalanceFix(), new DivideByNormFix(),
        new CastToRealFix(), new WidenFix(),
    ];

    [Theory]
    [InlineData(
        "QSVD001", $"[HermitianOracle(4)]\n    // Ones.\n    {Rest}", $"[HermitianOracle(4)]\n    // Ones.\n    static {Rest}")]
    [InlineData(
        "QSVD001", $"[HermitianOracle(4)] protected internal {Rest}", $"[HermitianOracle(4)] protected internal static {Rest}")]
    [InlineData(
        "QSVD001",
        $"\n  record struct A {{ public static class B {{ [HermitianOracle(4)] static {Rest} }} }}",
        $"\n  partial record struct A {{ public static partial class B {{ [HermitianOracle(4)] static {Rest} }} }}")]
    [InlineData(
        "QSVD004",
        "[HermitianOracle(dimension: 2 * 4, Name = \"A\")] static int F(int j, int k) => j;",
        "[MatrixOracle(2 * 4, 2 * 4, Name = \"A\")] static int F(int j, int k) => j;")]
    [InlineData(
        "QSVD004",
        "[HermitianOracle(4)] [HermitianOracle(1, Name = \"A\")] static long F(int j, int k, long n) => j - n; long x = F(0, 0, 1);",
        "[MatrixOracle(4, 4)] [MatrixOracle(1, 1, Name = \"A\")] static long F(int j, int k, long n, "
            + "long columns = 0) => j - n; long x = F(0, 0, 1);")]
    [InlineData(
        "QSVD005",
        "[MatrixOracle(8, 8, MaxNorm = 2)] static double F(int j, int k) => j / 3.0;",
        "[MatrixOracle(8, 8, MaxNorm = 2.334)] static double F(int j, int k) => j / 3.0;")]
    [InlineData(
        "QSVD101", $"[MatrixOracle(4096, 16)] static {Rest}",
        $"[MatrixOracle(4096, 16, Superposition = Superposition.Balanced)] static {Rest}")]
    [InlineData(
        "QSVD101",
        $"[MatrixOracle(1, 9, Superposition = Superposition.Uniform, Name = \"A\")] static {Rest}",
        $"[MatrixOracle(1, 9, Superposition = Superposition.Balanced, Name = \"A\")] static {Rest}")]
    [InlineData(
        "QSVD102",
        "[MatrixOracle(8, 8, MaxNorm = 80)] static int F(int j, int k) => j + 10 * k;",
        "[MatrixOracle(8, 8, MaxNorm = 80 / 77.0)] static double F(int j, int k) => (j + 10 * k) / 77.0;")]
    [InlineData(
        "QSVD102",
        "[MatrixOracle(8, 8)] static float F(int j, int k) { if (j < k) return G(); return 2.5f * j; float G() { return 3; } }",
        "[MatrixOracle(8, 8)] static float F(int j, int k) { if (j < k) return G() / 17.5f; return 2.5f * j / 17.5f; "
            + "float G() { return 3; } }")]
    [InlineData(
        "QSVD102",
        "[MatrixOracle(2, 2)] static Complex F(int j, int k) => new(30 * j, 39 + k);",
        "[MatrixOracle(2, 2)] static Complex F(int j, int k) => new(30 * j / 50.0, (39 + k) / 50.0);")]
    [InlineData(
        "QSVD105",
        "[MatrixOracle(8, 8)] static double F(int j, int k) => 1 / (j + k + 1);",
        "[MatrixOracle(8, 8)] static double F(int j, int k) => (double)1 / (j + k + 1);")]
    [InlineData(
        "QSVD105",
        "[MatrixOracle(8, 8)] static float F(int j, int k) => j * k / 7;",
        "[MatrixOracle(8, 8)] static float F(int j, int k) => (float)(j * k) / 7;")]
    [InlineData("QSVD106", $"{Large} double F(int j, int k) => j * k;", $"{Large} double F(int j, int k) => (long)j * k;")]
    [InlineData("QSVD106", $"{Large} int F(int j, int k) => j * k;", $"{Large} long F(int j, int k) => (long)j * k;")]
    [InlineData(
        "QSVD106", $"{Large} int F(int j, int k) {{ int p = j * k; return p; }}",
        $"{Large} long F(int j, int k) {{ long p = (long)j * k; return p; }}")]
    [InlineData(
        "QSVD106", $"{Large} long F(int j, int k) {{ var p = j; p *= k; return p; }}",
        $"{Large} long F(int j, int k) {{ long p = j; p *= k; return p; }}")]
    public async Task FixGivesSourceThatBuilds(string id, string before, string after)
    {
        var (document, action) = await Offer(id, before);
        var operations = await action.GetOperationsAsync(default);
        var text = (await operations.OfType<ApplyChangesOperation>().Single().ChangedSolution.GetDocument(document).GetTextAsync())
            .ToString();

        Assert.Equal(File(after), text);
        Assert.DoesNotContain(
            new TestProject(text).Build().Problems, problem => problem.Id == id || problem.Severity == DiagnosticSeverity.Error);
    }

    [Theory]
    [InlineData("QSVD001", $"[HermitianOracle(0)] static {Rest}")]
    [InlineData("QSVD106", $"{Large} int F(int j, int k) => G(j * k); static int G(int x) => x;")]
    public async Task NoFixIsOfferedWhereNoneWouldWork(string id, string members) => Assert.Null((await Offer(id, members)).Action);

    private static string File(string members) => $"{TestProject.Usings}partial class Host\n{{\n{members}\n}}\n";

    private static async Task<(DocumentId Document, CodeAction Action)> Offer(string id, string members)
    {
        var source = new TestProject(File(members));
        var diagnostic = source.Build().Problems.Single(problem => problem.Id == id);
        using var workspace = new AdhocWorkspace();
        var document = workspace.AddProject("User", LanguageNames.CSharp).AddMetadataReferences(TestProject.Libraries)
            .WithCompilationOptions(source.Compile().Options).AddDocument("File0.cs", source.Files[0]);
        var actions = new List<CodeAction>();
        await Fixes.Single(fix => fix.FixableDiagnosticIds.Contains(id))
            .RegisterCodeFixesAsync(new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), default));
        return (document.Id, actions.SingleOrDefault());
    }
}
