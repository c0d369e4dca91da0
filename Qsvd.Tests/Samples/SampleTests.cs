using System.Xml.Linq;
using Qsvd.Samples;

namespace Qsvd.Tests.Samples;

public sealed class SampleTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("qsvd-samples");

    public static TheoryData<string> Claims => [.. PaperClaims.All.Select(claim => claim.Statement)];

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Claims))]
    public void EachClaimOfThePaperHolds(string statement)
    {
        var (figures, holds) = PaperClaims.All.Single(claim => claim.Statement == statement).Measure();
        Assert.True(holds, figures);
    }

    [Theory]
    [InlineData("", "6.459496", 6)]
    [InlineData("cost", "2^40", 1)]
    [InlineData("compare", "classical", 1)]
    [InlineData("align", "rotation found", 0)]
    [InlineData("deblur", "restored", 0)]
    [InlineData("--help", "svd <FILE>", 0)]
    public async Task ASampleRunsAndWritesItsPictures(string command, string prints, int pictures)
    {
        var (code, output, _) = await Run([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--pictures", folder.FullName]);
        Assert.Equal(0, code);
        Assert.Contains(prints, output, StringComparison.Ordinal);
        Assert.DoesNotContain('\u001b', output);
        Assert.Equal(pictures, folder.GetFiles().Length);
        Assert.All(folder.GetFiles(), file => Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(file.FullName)[1..4]));
    }

    [Fact]
    public async Task AUsersFileIsDecomposedAndABadOneExitsWithAnError()
    {
        var path = Path.Combine(folder.FullName, "[red]data.csv");
        await File.WriteAllTextAsync(path, "a;b;c\r\n2,0;-1,0;0,0\r\n4,0;3,0;-2,0\r\n");
        var (code, output, _) = await Run(["svd", path]);
        Assert.Equal(0, code);
        Assert.Contains("5.47723", output, StringComparison.Ordinal);

        await File.WriteAllTextAsync(path, "1 2\n3 4\n5\n6 7\n");
        Assert.Contains("line 3", (await Run(["svd", path])).Errors, StringComparison.Ordinal);
        string[][] failing = [["svd", path], ["svd", path + ".missing"], ["svd", path, "--tolerance", "0"], ["svd"], ["unknown"]];
        foreach (var arguments in failing)
        {
            Assert.Equal(1, (await Run(arguments)).Code);
        }

        Assert.Equal(130, (await Run([], new CancellationToken(canceled: true))).Code);
    }

    [Fact]
    public void AnSvgIsWellFormedAndABadPathLeavesNothing()
    {
        var a = StoredMatrix.Hermitian(ReferenceValues.Real3.Matrix);
        var path = Path.Combine(folder.FullName, "error.svg");
        Pictures.ErrorAgainstSteps(a, a.Domain.Uniform(), 1, path);
        Assert.Contains(XDocument.Load(path).Descendants(), element => element.Value.Trim() == "ancillas heralded");

        Assert.Throws<ArgumentException>(() => Pictures.CostAgainstTolerance(a, Path.Combine(folder.FullName, "cost.gif")));
        Assert.Throws<ArgumentException>(() => Pictures.LowRank(a, StoredMatrix.From(new double[2, 2]).Svd(), path));
        Assert.Single(folder.GetFiles());
    }

    [Fact]
    public void DegenerateResultsStillGivePictures()
    {
        var zero = StoredMatrix.Hermitian(new double[1, 1]);
        string At(string name) => Path.Combine(folder.FullName, name + ".svg");
        Pictures.LowRank(zero, zero.Svd(), At("low rank"));
        Pictures.SingularVectors(zero.Svd(), At("vectors"));
        Pictures.Phases(zero.EstimatePhases(zero.Domain.Uniform(), new() { Bits = 1 }), At("phases"));
        Pictures.ErrorAgainstSteps(zero, zero.Domain.Uniform(), 1, At("error"));
        Assert.Equal(
            4, folder.GetFiles().Count(file => !File.ReadAllText(file.FullName).Contains("NaN", StringComparison.OrdinalIgnoreCase)));
    }

    private static async Task<(int Code, string Output, string Errors)> Run(string[] arguments, CancellationToken cancellation = default)
    {
        using StringWriter output = new(), errors = new();
        return (await Commands.RunAsync(arguments, output, errors, isInteractive: false, cancellation), output.ToString(),
            errors.ToString());
    }
}
