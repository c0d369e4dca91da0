using Qsvd.Plots;
using ScottPlot;

namespace Qsvd;

/// <summary>Draws results and costs. Each method writes one file, as PNG or SVG by the path's ending.</summary>
public static partial class Pictures
{
    private const int LabelledPeaks = 8;
    private const int MostBars = 256;
    private const int MostCells = 256;

    /// <summary>The histogram of a phase estimation's outcomes by eigenvalue, with the values found.</summary>
    public static void Phases(PhaseDistribution result, string path)
    {
        ArgumentNullException.ThrowIfNull(result);
        using var canvas = new Canvas(path);
        var plot = canvas.AddPanel("Phase estimation", "eigenvalue", "probability");
        var points = result.Probabilities.Select((probability, outcome) => (Outcome: outcome, Probability: probability))
            .Where(point => point.Probability > 1e-6).Select(point => (Value: result.Eigenvalue(point.Outcome), point.Probability))
            .ToList();

        // Outcomes too close to be told apart share a bar.
        double low = points.Select(point => point.Value).DefaultIfEmpty().Min(),
            high = points.Select(point => point.Value).DefaultIfEmpty().Max();
        var span = Math.Max(high - low, Math.Abs(result.Eigenvalue(1) - result.Eigenvalue(0)));
        var width = span / Math.Min(MostBars, 2.0 * result.Probabilities.Count);
        var bars = points.GroupBy(point => Math.Round((point.Value - low) / width)).Select(group => new Bar
        {
            Position = low + group.Key * width,
            Value = group.Sum(point => point.Probability),
            Size = width,
            LineWidth = 0,
            FillColor = Colors.C0,
        }).ToList();
        plot.Add.Bars(bars);

        var top = bars.Select(bar => bar.Value).DefaultIfEmpty(1).Max();
        foreach (var peak in result.Peaks.Take(LabelledPeaks))
        {
            var height = bars.Where(bar => Math.Abs(bar.Position - peak.Eigenvalue) <= span / 40).Select(bar => bar.Value)
                .DefaultIfEmpty().Max();
            var label = plot.Add.Text(Canvas.Text(peak.Eigenvalue), peak.Eigenvalue, height + top / 50);
            (label.LabelAlignment, label.LabelRotation, label.LabelFontSize, label.LabelFontColor) =
                (Alignment.MiddleLeft, -90, 13, Colors.C3);
        }

        plot.Axes.SetLimits(low - span / 15, high + span / 15, 0, 1.25 * top);
        canvas.Save();
    }

    /// <summary>The matrix beside its low-rank form and their difference; real parts, on at most 256 rows and columns.</summary>
    public static void LowRank(QuantumMatrix matrix, SvdResult svd, string path)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ArgumentNullException.ThrowIfNull(svd);
        if (svd.U.RowCount != matrix.Rows || svd.V.RowCount != matrix.Columns)
        {
            throw new ArgumentException(
                $"svd is of a {svd.U.RowCount} × {svd.V.RowCount} matrix, but it must be that of {matrix.Name}.", nameof(svd));
        }

        using var canvas = new Canvas(path);
        int[] rows = Spread(svd.U.RowCount), columns = Spread(svd.V.RowCount);
        var written = Cells((j, k) => matrix[rows[j], columns[k]].Real);
        var rebuilt = Cells((j, k) => svd.Values.Select((value, i) =>
            value * (svd.U[rows[j], i] * System.Numerics.Complex.Conjugate(svd.V[columns[k], i])).Real).Sum());
        var shared = RangeOf(written);
        Draw(matrix.Name, written, shared);
        Draw($"rank {svd.Values.Count}", rebuilt, shared);
        var difference = Cells((j, k) => written[j, k] - rebuilt[j, k]);
        Draw("difference", difference, RangeOf(difference));
        canvas.Save();

        double[,] Cells(Func<int, int, double> cell) =>
            MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(rows.Length, columns.Length, cell).ToArray();

        void Draw(string title, double[,] cells, ScottPlot.Range range)
        {
            var plot = canvas.AddPanel(title, "column", "row");
            var map = plot.Add.Heatmap(cells);
            (map.ManualRange, map.FlipVertically) = (range, true);
            map.Rectangle = new CoordinateRect(-0.5, matrix.Columns - 0.5, -0.5, matrix.Rows - 0.5);
            plot.Add.ColorBar(map);
            plot.Axes.SetLimits(-0.5, matrix.Columns - 0.5, matrix.Rows - 0.5, -0.5);
            plot.HideGrid();
        }
    }

    /// <summary>The leading left and right singular vectors; an imaginary part is dotted.</summary>
    public static void SingularVectors(SvdResult svd, string path, int count = 4)
    {
        ArgumentNullException.ThrowIfNull(svd);
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        using var canvas = new Canvas(path);
        foreach (var (vectors, title,
            index) in new[] { (svd.U, "Left singular vectors", "row"), (svd.V, "Right singular vectors", "column") })
        {
            var plot = canvas.AddPanel(title, index, "amplitude");
            for (var i = 0; i < Math.Min(count, svd.Values.Count); i++)
            {
                var (vector, color) = (vectors.Column(i), plot.Add.Palette.GetColor(i));
                var line = plot.Add.Signal(vector.Select(entry => entry.Real).ToArray(), color: color);
                (line.LegendText, line.LineWidth) = ("σ = " + Canvas.Text(svd.Values[i]), 2);
                if (vector.Any(entry => entry.Imaginary != 0))
                {
                    plot.Add.Signal(vector.Select(entry => entry.Imaginary).ToArray(), color: color).LinePattern = LinePattern.Dotted;
                }
            }

            plot.Axes.AutoScale();
            var limits = plot.Axes.GetLimits();
            plot.Axes.SetLimitsY(limits.Bottom, limits.Top + limits.VerticalSpan / 6);
            plot.ShowLegend(Alignment.UpperCenter, Orientation.Horizontal);
        }

        canvas.Save();
    }

    private static int[] Spread(int size) =>
        [.. Enumerable.Range(0, Math.Min(size, MostCells)).Select(i => (int)((long)i * size / Math.Min(size, MostCells)))];

    // A flat picture still needs a scale with two ends.
    private static ScottPlot.Range RangeOf(double[,] cells)
    {
        double low = cells.Cast<double>().Min(), high = cells.Cast<double>().Max();
        return new(low, high > low ? high : low + Math.Max(Math.Abs(low), 1));
    }
}
