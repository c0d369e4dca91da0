using System.Globalization;
using Qsvd.Generators.Compiling;
using Qsvd.Generators.Diagnostics;
using Xunit.Abstractions;

namespace Qsvd.Tests.Oracles;

/// <summary>Programs are compiled, run as circuits and compared with their own C# methods.</summary>
public class DifferentialTests(ITestOutputHelper output)
{
    /// <summary>Set QSVD_PROGRAMS to run more than the 300 that are checked on every entry.</summary>
    private static readonly int Scale = Environment.GetEnvironmentVariable("QSVD_PROGRAMS") is { } text
        ? int.Parse(text, CultureInfo.InvariantCulture)
        : 300;

    private readonly List<string> wrong = [];
    private readonly List<string> refused = [];
    private int warned;
    private int differing;

    // Small matrices take tables and exact ranges, larger ones polynomials and intervals, and huge ones are sampled.
    [Theory]
    [InlineData(0, 2, 40, 0.7)]
    [InlineData(1_000_000, 60, 300, 0.3)]
    [InlineData(2_000_000, 3000, 1L << 48, 0.1)]
    public void RandomProgramsAgreeWithTheirMethods(int firstSeed, int smallestSide, long largestSide, double share)
    {
        var count = (int)Math.Round(share * Scale);
        foreach (var seeds in Enumerable.Range(firstSeed, count).Chunk(100))
        {
            OracleCase[] cases = [.. seeds.Select(seed => new RandomPrograms(seed).Next(smallestSide, largestSide))];
            var batch = new OracleBatch(cases, RandomPrograms.Members);
            for (var i = 0; i < cases.Length; i++)
            {
                wrong.AddRange(Record.Exception(() => Check(batch, i)) is { } failure ? [failure.Message] : []);
            }
        }

        output.WriteLine($"{count} programs: {refused.Count} refused, {warned} warned of a jump, {differing} differ there.");
        output.WriteLine(string.Join("\n", refused));
        Assert.True(wrong.Count == 0, string.Join("\n", wrong));
        Assert.InRange(refused.Count + differing, 0, count * (largestSide > 300 ? 0.15 : 0.02));
    }

    private void Check(OracleBatch batch, int index)
    {
        if (batch.Compiled(index) is FailedOracle { Error: var error })
        {
            var isExplained = error.Message.StartsWith("This has no circuit", StringComparison.Ordinal);
            Assert.True(error.Rule != Rule.PastLimit || isExplained, error.Message);
            refused.Add($"{batch.Cases[index]}\n{error.Message}");
            return;
        }

        var isWarned = batch.Program(index).Jumps.Count > 0;
        warned += isWarned ? 1 : 0;
        if (isWarned && batch.Matrix(index).VerifyOracle() is { Passed: false } verification)
        {
            Assert.DoesNotContain("qubit", verification.ToString(), StringComparison.Ordinal);
            differing++;
            return;
        }

        batch.Verified(index);
    }
}
