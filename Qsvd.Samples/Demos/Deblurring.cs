namespace Qsvd.Samples;

/// <summary>Recovers two light sources from their blurred, noisy image. The cutoff keeps the noise from being amplified.</summary>
internal static class Deblurring
{
    private const int N = 64;

    public static bool Run(Terminal terminal)
    {
        var (a, random) = (new Kernels.ShawMatrix(), new Random(1));
        var signal = ComplexVector.Build.Dense(
            N, k => 2 * Math.Exp(-Math.Pow((k - 47) / 9.0, 2)) + Math.Exp(-Math.Pow((k - 21) / 13.0, 2)));
        var blurred = a.ToMatrix() * signal + ComplexVector.Build.Dense(N, _ => 1e-3 * (random.NextDouble() - 0.5));

        var result = terminal.WithProgress(
            "Pseudoinverse", new() { Cutoff = 2.5e-3 }, options => a.Pseudoinverse(a.Codomain.Ket(blurred), options));
        var restored = result.State.Amplitudes * (result.Norm * blurred.L2Norm());

        terminal.Table(["k", "signal", "blurred", "restored"], Enumerable.Range(0, N / 4).Select(i => 4 * i + 2).Select(k =>
            new[] { $"{k}", $"{signal[k].Real:F3}", $"{blurred[k].Real:F3}", $"{restored[k].Real:F3}" }));
        var error = (restored - signal).L2Norm() / signal.L2Norm();
        terminal.Line($"The restored signal is off by {100 * error:F1}%: its finest detail lies under the cutoff.");
        terminal.Line(result);
        return error < 0.1;
    }
}
