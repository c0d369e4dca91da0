using Qsvd.Algorithms;
using Qsvd.Numerics;

namespace Qsvd.Pipelines;

/// <summary>The eigenvalues of a Hermitian matrix, or the singular values from an extended one, with their vectors.</summary>
internal static class SpectrumPipeline
{
    public static Pipeline<SvdResult> Svd(Hamiltonian extended, SpectralOptions? options) =>
        Of(extended, options ?? new(), isSvd: true, spectrum => new SvdResult(spectrum));

    public static Pipeline<EigenResult> Eigen(Hamiltonian hamiltonian, SpectralOptions? options) =>
        Of(hamiltonian, options ?? new(), isSvd: false, spectrum => new EigenResult(spectrum));

    private static Pipeline<TResult> Of<TResult>(
        Hamiltonian hamiltonian, SpectralOptions options, bool isSvd, Func<Spectrum, TResult> present) =>
        new(hamiltonian, options, norm =>
        {
            var search = new SpectrumSearch(hamiltonian, norm(), options, isSvd);
            var title = isSvd ? "singular values of " + hamiltonian.Block.Format.Name : "eigenvalues of " + hamiltonian.Entries.Format.Name;
            var circuit = search.Estimation.On(search.Start(0), "find the " + title);
            var settings = $"{options.Method}: {search.Estimation.Description}";
            return new(circuit, search.Estimation.Steps, settings, engine =>
            {
                var (found, starts, success) = search.Run(engine);
                var (scale, rounding) = (search.Resolution.Frobenius, hamiltonian.RoundingNorm);

                // Settings made by hand can wrap a value around or blur it away, so only the weight found rules that out.
                var missing = options.IsSetByHand && found.LargestMissing >= options.Cutoff * scale ? found.LargestMissing : 0;
                var bound = found.Residual + missing + rounding + 1e-14 * scale;
                var captured = scale > 0 ? Math.Min(1, found.Values.Sum(value => Math.Pow(value / scale, 2))) : 1;
                var report = Report.Of(
                    $"The {title}: {Report.Values(found.Values)}",
                    Report.Bound(bound, options.Tolerance * scale, rounding),
                    $"they hold {Figures.Number(100 * captured, 6)}% of ‖A‖F²; " + (missing > 0
                        ? $"with these settings a value of up to {Figures.Number(missing)} may be missing"
                        : $"the rest is under the cutoff {Figures.Number(options.Cutoff * scale)}"),
                    $"{settings}; {starts} start state{(starts == 1 ? "" : "s")}",
                    Report.Runs(circuit.Cost, success));
                return present(new(found.Values, found.Parts, bound, captured, success, circuit.Cost, report));
            });
        });
}

/// <summary>What a search for values and vectors ends with. Each part holds one side's vectors as rows.</summary>
internal sealed record Spectrum(
    double[] Values, ComplexBlock[] Parts, double ErrorBound, double CapturedWeight, double SuccessProbability, Cost Cost, string Report);
