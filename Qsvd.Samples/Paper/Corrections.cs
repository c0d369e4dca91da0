using static Qsvd.Samples.Measurements;

namespace Qsvd.Samples;

/// <summary>Where the paper needs care. Each statement is the corrected one.</summary>
internal static class Corrections
{
    public static Claim[] All { get; } =
    [
        new("Corrected: Procrustes succeeds with the ket's weight on V, so always in V's span, and not half the time", ProcrustesSuccess),
        new("Corrected: small eigenvalues do not leave the state; they land near outcome 0", SmallEigenvalues),
        new("Corrected: ‖S_A²‖ in the error bound is the operator norm, not the nuclear norm", OperatorNorm),
        new("Corrected: the values alone have no exponential advantage, since a random submatrix gives them", ClassicalValues),
    ];

    private static (string, bool) ProcrustesSuccess()
    {
        var a = RandomEnsemble.Rectangular(12, 8, rank: 2);
        var vectors = a.ToMatrix().Svd().VT.ConjugateTranspose();
        double Success(double weight) =>
            a.Procrustes(
                a.Domain.Ket(vectors.Column(0) * Math.Sqrt(weight) + vectors.Column(7) * Math.Sqrt(1 - weight))).SuccessProbability;
        double inside = Success(1), partly = Success(0.3);
        return ($"{inside:F4} for a weight of 1, and {partly:F4} for 0.3", Math.Abs(inside - 1) < 1e-3 && Math.Abs(partly - 0.3) < 1e-3);
    }

    private static (string, bool) SmallEigenvalues()
    {
        var a = RandomEnsemble.Hermitian(64, rank: 2);
        var peak = a.EstimatePhases(a.Domain.Basis(0)).Peaks[0];
        var outside = 1 - Math.Pow(a.ToMatrix().Svd().U.Row(0).SubVector(0, 2).L2Norm(), 2);
        return (
            $"a basis ket has {outside:F3} of its weight in the null space of a rank-2 matrix, and {peak.Probability:F3} lands around outcome {peak.Outcome}",
            peak.Outcome == 0 && Math.Abs(peak.Probability - outside) < 1e-3);
    }

    private static (string, bool) OperatorNorm()
    {
        var a = RandomEnsemble.Hermitian(8, rank: 2);
        var swap = ModifiedSwap(a.ToMatrix());
        double nuclear = TraceNorm(swap * swap) / (a.MaxNorm * a.MaxNorm), largest = Eigenvalues(swap * swap)[^1] / (a.MaxNorm * a.MaxNorm);
        return ($"at N = 8 the nuclear norm is {nuclear:F1}·‖A‖max², and the operator norm {largest:F1}·‖A‖max²",
            nuclear > 2 && largest <= 1 + 1e-12);
    }

    private static (string, bool) ClassicalValues()
    {
        ClassicalEstimate[] estimates =
            [.. new QuantumMatrix[] { new Kernels.Gauss10(), new Kernels.Gauss40() }.Select(
                a => a.CompareMethods(new() { Tolerance = 0.05 }).Classical)];
        return (
            $"a Gaussian kernel's values to 0.05·‖A‖F take {estimates[0].EntryReads:N0} entry reads at N = 2^10, and {estimates[1].EntryReads:N0} at 2^40",
            Array.TrueForAll(estimates, estimate => estimate.MeetsTolerance && estimate.EntryReads <= 1 << 16));
    }
}
