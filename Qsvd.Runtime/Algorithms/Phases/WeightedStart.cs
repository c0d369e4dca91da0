using Qsvd.Circuits;
using Qsvd.Matrices;

namespace Qsvd.Algorithms;

/// <summary>
/// The state A|ψ⟩ for a seeded pattern of signs ψ, which has weight about λ²/‖A‖F² on each eigenvector. The circuit
/// heralds Σ A_jk|j⟩|k⟩ and measures k in a signed Hadamard basis: every result gives such a ψ. Preparing one fixed
/// A|ψ⟩ instead would succeed N times less often.
/// </summary>
internal sealed class WeightedStart : IInputState
{
    private readonly Hamiltonian hamiltonian;
    private readonly BlockEncoding encoding;

    // The sign of index k is −1 to the number of pairs i ≥ j of its set bits with bit j of couplings[i] set.
    private readonly ulong[] couplings;

    public WeightedStart(Hamiltonian hamiltonian, BlockEncoding encoding, double frobeniusNorm, SeededRandom random)
    {
        (this.hamiltonian, this.encoding) = (hamiltonian, encoding);
        couplings = [.. Enumerable.Range(0, hamiltonian.IndexWidth).Select(bit => random.NextBits() >> (63 - bit))];
        SuccessProbability = Math.Pow(frobeniusNorm / encoding.Norm, 2);
    }

    public long Dimension => hamiltonian.Dimension;

    public double SuccessProbability { get; }

    public double Branches => Dimension * encoding.TermBranches;

    public Circuit Preparation
    {
        get
        {
            var builder = new CircuitBuilder("prepare a start state weighted by the matrix");
            var target = builder.Declare("target", hamiltonian.IndexWidth);
            var ancilla = builder.Borrow(hamiltonian.Ancilla.Width);
            var index = ancilla[..target.Count];
            var terms = builder.Borrow(encoding.TermWidth);
            builder.Call(hamiltonian.Ancilla.Preparation, target, ancilla[target.Count..]);
            builder.Call(hamiltonian.Ancilla.Preparation, ancilla);
            builder.Within(() => builder.Call(encoding.PrepareTerms, terms), () => builder.Call(encoding.Select, index, terms, target));
            builder.Herald(terms);
            ApplySigns(builder, index);
            foreach (var qubit in index)
            {
                builder.H(qubit);
            }

            builder.Choose(index);
            builder.Return([.. ancilla, .. terms]);
            return builder.Build();
        }
    }

    public int Sign(long index)
    {
        var pairs = 0UL;
        for (var bit = 0; bit < couplings.Length; bit++)
        {
            pairs ^= (index >> bit & 1) == 1 ? couplings[bit] & (ulong)index : 0;
        }

        return 1 - 2 * (BitOperations.PopCount(pairs) & 1);
    }

    private void ApplySigns(CircuitBuilder builder, Register index)
    {
        for (var high = 0; high < index.Count; high++)
        {
            for (var low = 0; low <= high; low++)
            {
                if ((couplings[high] >> low & 1) == 1)
                {
                    builder.Z(index[high], low == high ? Operation.None : index[low]);
                }
            }
        }
    }
}
