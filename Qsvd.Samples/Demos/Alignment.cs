using MathNet.Numerics.LinearAlgebra;

namespace Qsvd.Samples;

/// <summary>Finds the rotation between a helix and a turned, noisy copy of it.</summary>
internal static class Alignment
{
    private const int Points = 200;
    private const double Noise = 0.02;

    public static bool Run(Terminal terminal)
    {
        var helix = CreateMatrix.Dense(
            3, Points, (axis, i) => axis switch { 0 => Math.Cos(0.1 * i), 1 => Math.Sin(0.1 * i), _ => 0.01 * i - 1 });
        var rotation = Turn(0, 1, 0.7) * Turn(1, 2, -0.4);
        var moved = rotation * helix + CreateMatrix.Random<double>(
            3, Points, new MathNet.Numerics.Distributions.Normal(0, Noise, new Random(1)));

        // Each run of Procrustes gives one column of the rotation.
        var a = StoredMatrix.ForProcrustes(helix, moved);
        var runs = Enumerable.Range(0, 3).Select(axis => a.Procrustes(a.Domain.Basis(axis))).ToList();
        var found = CreateMatrix.DenseOfColumns(runs.Select(run => run.State.Amplitudes.Select(amplitude => amplitude.Real)));

        terminal.Line($"{Points} points, turned and blurred by noise of {Noise} in each coordinate");
        terminal.Table(
            ["rotation found", "rotation applied"], Enumerable.Range(0, 3).Select(row => new[] { Row(found, row), Row(rotation, row) }));
        terminal.Line(
            $"Root mean square distance between the clouds: {Distance(helix, moved):F4} before, {Distance(found * helix, moved):F4} after.");
        terminal.Line(runs[0]);
        return Distance(found * helix, moved) <= Distance(rotation * helix, moved) * 1.001;
    }

    private static Matrix<double> Turn(int from, int to, double angle)
    {
        var turn = CreateMatrix.DenseIdentity<double>(3);
        (turn[to, from], turn[from, from]) = Math.SinCos(angle);
        (turn[from, to], turn[to, to]) = (-turn[to, from], turn[from, from]);
        return turn;
    }

    private static string Row(Matrix<double> matrix, int row) => string.Join(' ', matrix.Row(row).Select(value => $"{value,7:F4}"));

    private static double Distance(Matrix<double> first, Matrix<double> second) => (first - second).FrobeniusNorm() / Math.Sqrt(Points);
}
