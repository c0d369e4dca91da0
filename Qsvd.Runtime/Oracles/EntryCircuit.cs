using Qsvd.Circuits;

namespace Qsvd.Oracles;

/// <summary>
/// The first half of an oracle: it computes an entry and leaves its intermediate values in place, so that a step can
/// use the entry and clean up once.
/// </summary>
/// <param name="Compute">
/// A classical circuit that counts as one oracle call, on the registers <c>row</c>, <c>column</c> and <c>scratch</c>.
/// Scratch starts at zero, and all three may be left changed. Its work qubits end at zero and its temporary ANDs hold
/// for every bit pattern of row and column, even outside the matrix, where the entry may be anything.
/// </param>
/// <param name="Real">
/// Where among those three registers the real part is left: two's complement, 2 to 64 bits. A qubit may stand twice.
/// </param>
/// <param name="Imaginary">The same for the imaginary part: as wide, and never the most negative value; or empty.</param>
internal sealed record EntryCircuit(Circuit Compute, Register Real, Register Imaginary)
{
    public bool IsComplex => Imaginary.Count > 0;

    /// <summary>Computes the entry at <paramref name="row"/> and <paramref name="column"/>. Scratch is borrowed unless given.</summary>
    public (Register Real, Register Imaginary) Call(CircuitBuilder builder, Register row, Register column, Register? scratch = null)
    {
        Register qubits = [.. row, .. column, .. scratch ?? builder.Borrow(Compute["scratch"].Count)];
        builder.Call(Compute, qubits);
        return ([.. Real.Select(qubit => qubits[qubit])], [.. Imaginary.Select(qubit => qubits[qubit])]);
    }

    /// <summary>Whether the circuit only adds the entry's bits to scratch, modulo 2, so that there is nothing to clean up.</summary>
    public bool LeavesOnlyEntry { get; init; }

    /// <summary>|j, k, e⟩ → |j, k, e ⊕ A_jk⟩: compute, copy, uncompute.</summary>
    public Circuit ToOracle(string name, double scale)
    {
        var builder = new CircuitBuilder("oracle of " + name) { IsOracle = true };
        builder.Notes.Add(Invariant(
            $"entry is two's complement, times {scale:G17}{(IsComplex ? $": {Real.Count} qubits of the real part, then {Real.Count} of the imaginary" : "")}."));
        var row = builder.Declare("row", Compute["row"].Count);
        var column = builder.Declare("column", Compute["column"].Count);
        var entry = builder.Declare("entry", Real.Count + Imaginary.Count);
        if (LeavesOnlyEntry)
        {
            Call(builder, row, column, entry);
            return builder.Build();
        }

        Register computed = [];
        builder.Within(
            () =>
            {
                var (real, imaginary) = Call(builder, row, column);
                computed = [.. real, .. imaginary];
            },
            () =>
            {
                foreach (var (source, target) in computed.Zip(entry))
                {
                    builder.Cnot(source, target);
                }
            });
        return builder.Build();
    }
}
