using System.Globalization;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Qsvd.Generators.Diagnostics;

/// <summary>The figures over which a matrix gets a warning about cost.</summary>
internal sealed record Thresholds(double Skew, double MaxNorm, double Spikiness, double Rank)
{
    /// <summary>From .editorconfig. A value that is not a positive number leaves the default.</summary>
    public static Thresholds From(AnalyzerConfigOptions options)
    {
        return new(Read("qsvd_max_skew", 8), Read("qsvd_max_norm", 16), Read("qsvd_max_spikiness", 16), Read("qsvd_max_rank", 32));

        double Read(string key, double fallback) =>
            options.TryGetValue(key, out var text)
                && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value > 0
                ? value
                : fallback;
    }
}
