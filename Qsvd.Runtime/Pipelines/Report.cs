namespace Qsvd.Pipelines;

/// <summary>The layout and the shared lines of the reports that results give as their <c>ToString</c>.</summary>
internal static class Report
{
    private const int ShownValues = 8;

    /// <summary>A title and indented lines, without those that are null.</summary>
    public static string Of(string title, params string?[] lines) =>
        string.Join(Environment.NewLine, lines.OfType<string>().Select(line => "  " + line).Prepend(title));

    public static string Runs(Cost cost, double successProbability) =>
        $"one run: {cost}{Environment.NewLine}  " + (successProbability > 0
            ? $"success probability {Figures.Number(successProbability, 4)}; expected runs for one success: {Figures.Number(1 / successProbability)}"
            : "no run succeeds");

    public static string Values(IReadOnlyList<double> values) => values.Count == 0
        ? "none above the cutoff"
        : string.Join(", ", values.Take(ShownValues).Select(value => Figures.Number(value, 6)))
            + (values.Count > ShownValues ? $", … of {values.Count}" : "");

    /// <summary>The bound, and what to change if it is over what the tolerance allows.</summary>
    public static string Bound(double bound, double allowed, double rounding)
    {
        var text = $"error at most {Figures.Number(bound)}";
        var advice = rounding > bound / 2
            ? "most of it is the entries' rounding, so raise PrecisionBits"
            : "use more steps or bits, or leave them unset";
        return bound <= allowed ? text : $"{text}, over the {Figures.Number(allowed)} that Tolerance allows: {advice}";
    }
}
