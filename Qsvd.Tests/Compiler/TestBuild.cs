using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;

namespace Qsvd.Tests.Compiler;

/// <summary>What building a <see cref="TestProject"/> gave.</summary>
internal sealed class TestBuild(Compilation compilation, GeneratorDriver driver, IEnumerable<Diagnostic> diagnostics)
{
    private Assembly assembly;

    public Compilation Compilation => compilation;

    public GeneratorDriver Driver => driver;

    /// <summary>From the compiler, the generator and the analyzer, in the order of the source.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; } =
    [
        .. diagnostics.Where(diagnostic => diagnostic.Severity > DiagnosticSeverity.Hidden && !diagnostic.IsSuppressed)
            .OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)
            .ThenBy(diagnostic => diagnostic.Id, StringComparer.Ordinal),
    ];

    /// <summary>The warnings and errors.</summary>
    public IReadOnlyList<Diagnostic> Problems =>
        [.. Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)];

    public IReadOnlyList<Diagnostic> Errors =>
        [.. Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)];

    public IReadOnlyList<string> Generated => [.. driver.GetRunResult().GeneratedTrees.Select(tree => tree.ToString())];

    /// <summary>The compiled project. An analyzer's errors do not stop it from loading.</summary>
    public Assembly Assembly => assembly ??= Load(compilation);

    public static Assembly Load(Compilation compilation)
    {
        using var image = new MemoryStream();
        var result = compilation.Emit(image);
        Assert.True(
            result.Success, string.Join("\n", result.Diagnostics.Where(error => error.Severity == DiagnosticSeverity.Error)));
        return Assembly.Load(image.ToArray());
    }

    /// <summary>An instance of the generated class whose full name ends so.</summary>
    public QuantumMatrix Matrix(string name) => Create(Assembly.GetTypes().Single(type =>
        type.IsSubclassOf(typeof(QuantumMatrix))
            && $".{type.FullName.Replace('+', '.')}".EndsWith($".{name}", StringComparison.Ordinal)));

    /// <summary>Instances of all generated classes.</summary>
    public IReadOnlyList<QuantumMatrix> Matrices() =>
        [.. Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(QuantumMatrix))).Select(Create)];

    private static QuantumMatrix Create(Type type) =>
        (QuantumMatrix)type.GetConstructor([]).Invoke(BindingFlags.DoNotWrapExceptions, null, [], CultureInfo.InvariantCulture);
}

internal static class DiagnosticParts
{
    /// <summary>The source that a diagnostic sits on.</summary>
    public static string Place(this Diagnostic diagnostic) =>
        diagnostic.Location.SourceTree?.GetText().ToString(diagnostic.Location.SourceSpan);

    public static string Text(this Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);
}
