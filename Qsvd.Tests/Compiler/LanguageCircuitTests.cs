namespace Qsvd.Tests.Compiler;

/// <summary>Every part of the formula language reaches a circuit that agrees with its method on every entry.</summary>
public class LanguageCircuitTests
{
    private static readonly Lazy<TestBuild> Corpus = new(LanguageCorpus.Project.Build);

    [Theory]
    [MemberData(nameof(LanguageCorpus.Cases), MemberType = typeof(LanguageCorpus))]
    public void CircuitHasTheValuesOfItsMethod(int index, string body)
    {
        var verification = Corpus.Value.Matrix($"F{index}Matrix").VerifyOracle();

        Assert.True(verification.Passed, $"{body}: {verification}");
    }
}
