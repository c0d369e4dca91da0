using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Qsvd.Tests.Compiler;

/// <summary>
/// No source makes the generator or the analyzer throw, hang or overflow the stack, or leaves an oracle silently without a
/// circuit.
/// </summary>
public class RobustnessTests
{
    private const string Whole = """
        namespace N;
        static partial class Kernels
        {
            static readonly double[,] T = { { 1, 2 }, { 3, 4 } };
            [Qsvd.HermitianOracle(4, Name = "A", MaxNorm = 9)]
            static System.Numerics.Complex F(int j, long k, int n)
            {
                var (s, c) = (0.0, j switch { > 1 and not 3 => 1, _ => 2 });
                for (var i = 0; i < n; i++) { if (i == j) continue; s += T[i % 2, 0] * G(out _); }
                return new(c > 0 ? 1 : s, 0);
                int G(out int x) => x = (int)k;
            }
        }
        """;

    private static readonly string[] Strays =
    [
        .. "( ) { } [ ] ; , . ? : => = + - * / % ! ~ ^ < > && .. j k 0 1 2.5 1f 1m \"s\" null default new".Split(),
        .. "var int double ref out in is checked await yield ?? ?.".Split(),
        .. "switch case return throw break continue goto for while if else static this _ Math Complex Weights".Split(),
    ];

    /// <summary>Set QSVD_FUZZ_ROUNDS for a longer run.</summary>
    private static int Rounds =>
        int.Parse(Environment.GetEnvironmentVariable("QSVD_FUZZ_ROUNDS") ?? "60", CultureInfo.InvariantCulture);

    [Fact]
    public void SourceThatIsBeingTypedIsHarmless()
    {
        for (var end = Whole.IndexOf("[Qsvd", StringComparison.Ordinal); end < Whole.Length; end += 11)
        {
            AssertHarmless(new TestProject(Whole[..end] + (end % 2 == 0 ? "" : "\n} }")));
        }
    }

    [Fact]
    public void RandomlyDamagedSourceIsHarmless()
    {
        for (var seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            var method = LanguageCorpus.Declare(random.Next(LanguageCorpus.Methods.Length));
            method = seed % 5 == 0 ? method.Replace($"({LanguageCorpus.Rows},", "(1 << 30,", StringComparison.Ordinal) : method;
            AssertHarmless(seed % 3 == 0
                ? new TestProject(Damage(Whole, random))
                : TestProject.WithMembers(LanguageCorpus.Members + Damage(method, random)));
        }
    }

    [Theory]
    [InlineData(5000, " + ", "(j ^ {0})", "{0}")]
    [InlineData(5000, " || ", "j + k == {0}", "{0} ? 1 : 0")]
    [InlineData(400, " or ", "{0}", "j is {0} ? 1 : 0")]
    public void LongChainGivesACircuitOrARefusal(int count, string separator, string term, string whole)
    {
        var terms = Enumerable.Range(1, count).Select(index => string.Format(CultureInfo.InvariantCulture, term, 2 * index));
        var formula = string.Format(CultureInfo.InvariantCulture, whole, string.Join(separator, terms));
        var project = TestProject.WithMembers($"[MatrixOracle(4, 4)] static double F(int j, int k) => {formula};");

        // An editor's threads have small stacks.
        GeneratorRunResult result = default;
        var thread =
            new Thread(() => result = project.Driver().RunGenerators(project.Compile()).GetRunResult().Results[0], 1 << 20);
        thread.Start();
        thread.Join();

        Assert.Null(result.Exception);
        Assert.Matches("void Build|QSVD006: The formula is past", Assert.Single(result.GeneratedSources).SourceText.ToString());
    }

    private static string Damage(string source, Random random)
    {
        var tokens = SyntaxFactory.ParseTokens(source).Select(token => token.Text).ToList();
        for (var edits = random.Next(1, 3); edits > 0; edits--)
        {
            var at = random.Next(tokens.Count);
            var other = random.Next(2) == 0 ? Strays[random.Next(Strays.Length)] : tokens[random.Next(tokens.Count)];
            tokens[at] = random.Next(3) switch
            {
                0 => "",
                1 => other,
                _ => $"{tokens[at]} {other}",
            };
        }

        return string.Join(" ", tokens);
    }

    private static void AssertHarmless(TestProject project)
    {
        var build = project.Build();
        var crash = build.Diagnostics.FirstOrDefault(diagnostic =>
            diagnostic.Id is "AD0001" or "CS8784" or "CS8785"
                || diagnostic.Text().Contains("Qsvd failed", StringComparison.Ordinal));
        Assert.True(crash is null, $"{crash}\n{project.Files[0][^Math.Min(600, project.Files[0].Length)..]}");
        Assert.True(
            build.Errors.Count > 0 || build.Matrices().All(matrix => matrix.VerifyOracle().Passed)
                || build.Problems.Any(problem => problem.Id == "QSVD107"),
            project.Files[0]);
    }
}
