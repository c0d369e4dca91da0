using Qsvd.Circuits;

namespace Qsvd.Algorithms;

/// <summary>
/// A Hermitian unitary, the register swap times a sign, whose block on the prepared ancilla is A/<see cref="Norm"/>.
/// With z_i = ±1 for its bits, a p-bit entry over 2^(p−1) is z_sign/2 − z_(p−2)/4 − … − z_0/2^p − 1/2^p. A register
/// in a unary code picks each of those terms with its weight, so the sign takes only CZ gates.
/// </summary>
internal sealed class BlockEncoding
{
    public BlockEncoding(Hamiltonian hamiltonian)
    {
        var entry = hamiltonian.Entries.Upper;
        Norm = Math.ScaleB(hamiltonian.Entries.Format.Scale, entry.Real.Count - (entry.IsComplex ? 0 : 1)) / hamiltonian.Ancilla.Scale;
        TermWidth = entry.Real.Count + (entry.IsComplex ? 1 : 0);
        PrepareTerms = Terms(entry.Real.Count, entry.IsComplex);
        Select = SignedSwap(hamiltonian, TermWidth);
    }

    /// <summary>What the block divides the matrix by.</summary>
    public double Norm { get; }

    public int TermWidth { get; }

    /// <summary>The branches that the term register reaches while it is being unprepared.</summary>
    public double TermBranches => TermWidth * (TermWidth + 1);

    /// <summary>Prepares the term register: the unary code, then for a complex matrix the qubit that picks the part.</summary>
    public Circuit PrepareTerms { get; }

    /// <summary>The unitary, on the registers index, terms and target.</summary>
    public Circuit Select { get; }

    private static Circuit Terms(int bits, bool isComplex)
    {
        var builder = new CircuitBuilder("prepare the entry's terms");
        var terms = builder.Declare("terms", bits + (isComplex ? 1 : 0));
        for (var i = 0; i < terms.Count; i++)
        {
            builder.H(terms[i], i == 0 || i == bits ? Operation.None : terms[i - 1]);
        }

        return builder.Build();
    }

    private static Circuit SignedSwap(Hamiltonian hamiltonian, int termWidth)
    {
        var builder = new CircuitBuilder("block encoding");
        var index = builder.Declare("index", hamiltonian.IndexWidth);
        var terms = builder.Declare("terms", termWidth);
        var target = builder.Declare("target", hamiltonian.IndexWidth);
        hamiltonian.OnPair(builder, index, target, marksDiagonal: true, pair =>
        {
            var chosen = pair.Real;
            builder.Within(
                () =>
                {
                    if (pair.Imaginary.Count > 0)
                    {
                        chosen = ChoosePart(builder, pair, terms[^1]);

                        // Turns the X below into Y.
                        builder.Phase(-Math.PI / 2, pair.Swapped, terms[^1]);
                    }
                },
                () =>
                {
                    builder.Cnot(pair.Differ, pair.Swapped);
                    Sign(builder, chosen, terms);
                });
        });
        return builder.Build();
    }

    private static Register ChoosePart(CircuitBuilder builder, Hamiltonian.Pair pair, int isImaginary)
    {
        var chosen = builder.Borrow(pair.Real.Count);
        var differs = builder.Borrow();
        for (var bit = 0; bit < chosen.Count; bit++)
        {
            builder.Within(
                () =>
                {
                    builder.Cnot(pair.Real[bit], differs);
                    builder.Cnot(pair.Imaginary[bit], differs);
                },
                () => builder.And(isImaginary, differs, chosen[bit]));
            builder.Cnot(pair.Real[bit], chosen[bit]);
        }

        builder.Return(differs);
        return chosen;
    }

    // Term n is picked where unary qubits n − 1 and n differ, so a CZ with each of them gives its bit's sign.
    private static void Sign(CircuitBuilder builder, Register value, Register unary)
    {
        builder.Z(unary[0]);
        for (var term = 0; term < value.Count; term++)
        {
            builder.Z(value[^(term + 1)], term == 0 ? Operation.None : unary[term - 1]);
            builder.Z(value[^(term + 1)], unary[term]);
        }
    }
}
