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

    // Small matrices take tables and exact ranges, larger ones polynomials and intervals, and huge ones are sampled.
    [Theory]
    [InlineData(0, 2, 40, 0.7)]
    [InlineData(1_000_000, 60, 300, 0.3)]
    [InlineData(2_000_000, 3000, 1L << 48, 0.1)]
    public void RandomProgramsAgreeWithTheirMethods(int firstSeed, int smallestSide, long largestSide, double share)
    {
        var count = (int)Math.Round(share * Scale);
        var (refused, uncertain) = (new List<string>(), 0);
        foreach (var seeds in Enumerable.Range(firstSeed, count).Chunk(100))
        {
            var batch = new OracleBatch(
                [.. seeds.Select(seed => new RandomPrograms(seed).Next(smallestSide, largestSide))], RandomPrograms.Members);
            for (var i = 0; i < seeds.Length; i++)
            {
                if (batch.Compiled(i) is FailedOracle { Error: var error })
                {
                    var isExplained = error.Message.StartsWith("This has no circuit", StringComparison.Ordinal);
                    Assert.True(error.Rule != Rule.PastLimit || isExplained, error.Message);
                    refused.Add($"{batch.Cases[i]}\n{error.Message}");
                }
                else if (batch.Program(i).Jumps.Count > 0 && batch.Matrix(i).VerifyOracle() is { Passed: false } verification)
                {
                    Assert.DoesNotContain("qubit", verification.ToString(), StringComparison.Ordinal);
                    uncertain++;
                }
                else
                {
                    batch.Verified(i);
                }
            }
        }

        output.WriteLine($"{count} programs: {refused.Count} refused, {uncertain} differ at a jump that they were warned of.");
        Assert.True(refused.Count + uncertain <= count * (largestSide > 300 ? 0.15 : 0.02), string.Join("\n", refused));
    }
}
