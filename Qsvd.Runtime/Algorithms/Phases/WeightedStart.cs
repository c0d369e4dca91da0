using Qsvd.Circuits;
using Qsvd.States;

namespace Qsvd.Algorithms;

/// <summary>
/// The state A|ψ⟩ for a seeded pattern of phases ψ, which has weight about λ²/‖A‖F² on each eigenvector. The circuit
/// heralds Σ A_jk|j⟩|k⟩ and measures k in a Hadamard basis after seeded phases: every result gives such a ψ. Preparing one fixed
/// A|ψ⟩ instead would succeed N times less often.
/// </summary>
internal sealed class WeightedStart : IInputState
{
    private readonly Hamiltonian hamiltonian;
    private readonly BlockEncoding encoding;

    // Each set bit i of an index adds angles[i] to its phase, and π for each lower set bit that is in couplings[i].
    // Signs alone would miss a vector such as (1, −1) half the time.
    private readonly double[] angles;
    private readonly ulong[] couplings;

    public WeightedStart(Hamiltonian hamiltonian, BlockEncoding encoding, double frobeniusNorm, SeededRandom random)
    {
        (this.hamiltonian, this.encoding) = (hamiltonian, encoding);
        couplings = [.. Enumerable.Range(0, hamiltonian.IndexWidth).Select(bit => random.NextBits() & ((1UL << bit) - 1))];
        angles = Array.ConvertAll(couplings, _ => Math.Tau * random.NextDouble());
        SuccessProbability = Math.Pow(frobeniusNorm / encoding.Norm, 2);
    }

    public long Dimension => hamiltonian.Dimension;

    public double SuccessProbability { get; }

    /// <summary>The branches that preparing it adds to those of the two index registers.</summary>
    public double TermBranches => encoding.TermBranches;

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
            ApplyPhases(builder, index);
            foreach (var qubit in index)
            {
                builder.H(qubit);
            }

            builder.Choose(index);
            builder.Return([.. ancilla, .. terms]);
            return builder.Build();
        }
    }

    /// <summary>The pattern ψ at one index.</summary>
    public Complex Phase(long index)
    {
        var angle = 0.0;
        for (var bit = 0; bit < couplings.Length; bit++)
        {
            angle += (index >> bit & 1) * (angles[bit] + Math.PI * (BitOperations.PopCount(couplings[bit] & (ulong)index) & 1));
        }

        return Complex.FromPolarCoordinates(1, angle);
    }

    private void ApplyPhases(CircuitBuilder builder, Register index)
    {
        for (var high = 0; high < index.Count; high++)
        {
            builder.Phase(angles[high], index[high]);
            foreach (var low in Enumerable.Range(0, high).Where(low => (couplings[high] >> low & 1) == 1))
            {
                builder.Z(index[high], index[low]);
            }
        }
    }
}
