using Qsvd.Circuits;
using Qsvd.Entries;

namespace Qsvd.Algorithms;

/// <summary>
/// exp(−i·S·Δt) for S|j, k⟩ = A_jk|k, j⟩ (Rebentrost, Steffens and Lloyd, arXiv:1607.05404). A complex entry is
/// split symmetrically: half the real part, the imaginary part, half the real part.
/// </summary>
internal static class ModifiedSwapCircuit
{
    /// <summary>One swap for each angle, all from one computation of the entry.</summary>
    public static void ModifiedSwap(
        this CircuitBuilder builder, Hamiltonian hamiltonian, Register ancilla, Register target, double[] angles)
    {
        // An extended matrix has a zero diagonal, where nothing turns anyway.
        hamiltonian.OnPair(builder, ancilla, target, marksDiagonal: hamiltonian.Entries is not ExtendedEntries, pair =>
        {
            foreach (var angle in angles)
            {
                if (pair.Imaginary.Count == 0)
                {
                    TurnAboutX(builder, pair, angle);
                    continue;
                }

                TurnAboutX(builder, pair, angle / 2);
                ForEachBit(pair.Imaginary, angle, (turn, bit) => builder.Ry(turn, pair.Swapped, bit));
                TurnAboutX(builder, pair, angle / 2);
            }
        });
    }

    // Where j = k the Hadamards are skipped, and the same rotations give the phase e^(−i·A_jj·Δt).
    private static void TurnAboutX(CircuitBuilder builder, Hamiltonian.Pair pair, double angle) => builder.Within(
        () => builder.H(pair.Swapped, pair.Differ),
        () => ForEachBit(pair.Real, angle, (turn, bit) => builder.Rz(turn, pair.Swapped, bit)));

    private static void ForEachBit(Register value, double angle, Action<double, int> rotate)
    {
        for (var bit = 0; bit < value.Count; bit++)
        {
            rotate(Math.ScaleB(bit == value.Count - 1 ? -angle : angle, bit + 1), value[bit]);
        }
    }
}
