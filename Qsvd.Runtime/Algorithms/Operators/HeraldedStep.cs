using Qsvd.Numerics;

namespace Qsvd.Algorithms;

/// <summary>
/// What one heralded step M does to a ket. Swaps with no reflection between them give M = diag(Σ_m p_m·C_mk) − i·a G a†
/// for the ancilla's amplitudes a and weights p. A reflection adds a new term with the ancilla restored, so a step with
/// reflections is a short recurrence over such matrices.
/// </summary>
/// <param name="matrix">The matrix and the ancilla.</param>
/// <param name="segments">The swaps' angles, with a reflection between two segments. The segments are odd in number.</param>
internal sealed class HeraldedStep(HermitianProducts matrix, double[][] segments)
{
    // For each segment, the conjugates of the diagonals of M − 1 from each earlier segment up to it.
    private readonly ComplexBlock[]?[] diagonals = new ComplexBlock[segments.Length][];

    /// <summary>(M − 1)·x for each row x. The 1 is never added, so a step of any smallness keeps its digits.</summary>
    public ComplexBlock Change(ComplexBlock kets)
    {
        // The joint state is Σ_i (swaps from segment i on)(a ⊗ terms[i]). With 1 − 2|a⟩⟨a| as the reflection, its part
        // on a is ±kets + change, and each reflection adds −2 times that as a term.
        List<ComplexBlock> terms = [kets];
        var carried = new ComplexBlock(kets.Rows, kets.Columns);
        for (var last = 0; ; last++)
        {
            var change = carried.Clone();
            AddChanges(change, terms, last);
            if (last + 1 == segments.Length)
            {
                return change;
            }

            carried.Add(change, -2);
            change.Add(kets, last % 2 == 0 ? 1 : -1);
            change.Scale(-2);
            terms.Add(change);
        }
    }

    private void AddChanges(ComplexBlock sum, List<ComplexBlock> terms, int last)
    {
        double[][] spans = [.. terms.Select((_, first) => segments[first..(last + 1)].SelectMany(angles => angles).ToArray())];
        var weights = diagonals[last] is null ? matrix.Amplitudes.WithColumnsScaled(matrix.Amplitudes, conjugate: true) : null;
        var images = matrix.ThroughAncilla(
            [.. spans.Zip(terms, (angles, term) => (SwapMap.Moving(matrix.Hamiltonian, angles), term))],
            weights is null ? [] : [.. spans.Select(angles => (SwapMap.Staying(matrix.Hamiltonian, angles), weights))]);
        var staying = diagonals[last] ??= images[terms.Count..];
        for (var i = 0; i < terms.Count; i++)
        {
            sum.Add(terms[i].WithColumnsScaled(staying[i], conjugate: true));
            sum.Add(images[i], -Complex.ImaginaryOne);
        }
    }
}
