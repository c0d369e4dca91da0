using Qsvd.Algorithms;

namespace Qsvd;

/// <summary>One peak of a phase estimation's distribution.</summary>
public sealed class PhasePeak
{
    private const double LeastProbability = 1e-3;

    private PhasePeak(int outcome, double eigenvalue, double probability) =>
        (Outcome, Eigenvalue, Probability) = (outcome, eigenvalue, probability);

    /// <summary>Its likeliest outcome.</summary>
    public int Outcome { get; }

    /// <summary>The mean eigenvalue of the outcomes around that one.</summary>
    public double Eigenvalue { get; }

    /// <summary>The probability of all outcomes on its slopes.</summary>
    public double Probability { get; }

    /// <summary>The eigenvalue and the probability.</summary>
    public override string ToString() =>
        $"eigenvalue {Figures.Number(Eigenvalue, 6)} around outcome {Outcome}, probability {Figures.Number(Probability)}";

    // Cuts the outcomes, in order of eigenvalue, at each valley. Two outcomes that mirror one eigenvalue count as one.
    internal static PhasePeak[] In(PhaseEstimation estimation, IReadOnlyList<double> probabilities)
    {
        var count = probabilities.Count;
        var points = Enumerable.Range(0, count).Where(outcome => probabilities[outcome] > 1e-12)
            .GroupBy(outcome => estimation.Unit.IsPrincipal((double)outcome / count) ? outcome : count - outcome,
                outcome => probabilities[outcome])
            .Select(group => new Point(group.Key, estimation.Eigenvalue(group.Key), group.Sum())).OrderBy(point => point.Eigenvalue)
            .ToArray();
        var (peaks, first) = (new List<PhasePeak>(), 0);
        for (var end = 1; end <= points.Length; end++)
        {
            var isValley = end == points.Length || points[end].Eigenvalue - points[end - 1].Eigenvalue > 1.5 * estimation.Spacing
                || (end - first >= 2 && points[end - 1].Probability < Math.Min(points[end - 2].Probability, points[end].Probability));
            if (isValley)
            {
                peaks.Add(Of(points[first..end], estimation.Shape.Lobe * estimation.Spacing * (1 + 1e-9)));
                first = end;
            }
        }

        return [.. peaks.Where(peak => peak.Probability >= LeastProbability).OrderByDescending(peak => peak.Probability)];
    }

    private static PhasePeak Of(Point[] points, double reach)
    {
        var top = points.MaxBy(point => point.Probability);
        var near = Array.FindAll(points, point => Math.Abs(point.Eigenvalue - top.Eigenvalue) <= reach);
        return new(top.Outcome, near.Sum(point => point.Eigenvalue * point.Probability) / near.Sum(point => point.Probability),
            points.Sum(point => point.Probability));
    }

    private readonly record struct Point(int Outcome, double Eigenvalue, double Probability);
}
