using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>Gates on <see cref="Bit"/>s, with constants folded away.</summary>
internal static class Logic
{
    /// <summary>target ^= bit.</summary>
    public static void Xor(this CircuitBuilder builder, Bit bit, int target)
    {
        if (!bit.IsConstant)
        {
            builder.Cnot(bit.Qubit, target);
        }

        if (bit.IsNegated)
        {
            builder.X(target);
        }
    }

    /// <summary>Each target ^= first ⊕ second, in one gate.</summary>
    public static void XorEach(this CircuitBuilder builder, Bit first, Bit second, Register targets)
    {
        var needsQubit = !first.IsConstant && !second.IsConstant && first.Qubit != second.Qubit;
        var parity = builder.Parity(first, second);
        var isNegatedQubit = !parity.IsConstant && parity.IsNegated;
        builder.Xor(Bit.Of(isNegatedQubit), parity.Qubit);
        foreach (var target in targets)
        {
            builder.Xor(isNegatedQubit ? !parity : parity, target);
        }

        builder.Xor(Bit.Of(isNegatedQubit), parity.Qubit);
        if (needsQubit)
        {
            builder.Return(builder.XorOnto(parity, first, second).Qubit);
        }
    }

    /// <summary>The XOR of all the bits, in a qubit that stays borrowed unless it is a single bit.</summary>
    public static Bit Parity(this CircuitBuilder builder, params Bit[] bits)
    {
        Bit[] qubits = [.. bits.Where(bit => !bit.IsConstant).CountBy(bit => bit.Qubit).Where(uses => uses.Value % 2 == 1)
            .Select(uses => new Bit(uses.Key))];
        var parity = qubits.Length > 1 ? builder.XorOnto(new(builder.Borrow()), qubits) : qubits.FirstOrDefault(Bit.Zero);
        return bits.Count(bit => bit.IsNegated) % 2 == 1 ? !parity : parity;
    }

    /// <summary>The XOR of <paramref name="spare"/> and the others, which overwrites the qubit of the first.</summary>
    public static Bit XorOnto(this CircuitBuilder builder, Bit spare, params ReadOnlySpan<Bit> others)
    {
        foreach (var other in others)
        {
            builder.Xor(new(other.Qubit), spare.Qubit);
            spare = other.IsNegated ? !spare : spare;
        }

        return spare;
    }

    /// <summary>The number, in new qubits that stay borrowed.</summary>
    public static Register Copy(this CircuitBuilder builder, Number number)
    {
        var copy = builder.Borrow(number.Width);
        for (var i = 0; i < copy.Count; i++)
        {
            builder.Xor(number[i], copy[i]);
        }

        return copy;
    }

    /// <summary>target ^= first ∧ second, by a Toffoli of the given kind unless the product is a single bit.</summary>
    public static void XorProduct(
        this CircuitBuilder builder, Bit first, Bit second, int target, GateKind kind = GateKind.Toffoli)
    {
        if (Folded(first, second) is { } product)
        {
            builder.Xor(product, target);
            return;
        }

        Complement();
        builder.Append(new Operation(kind, target, first.Qubit, second.Qubit));
        Complement();

        void Complement()
        {
            builder.Xor(Bit.Of(first.IsNegated), first.Qubit);
            builder.Xor(Bit.Of(second.IsNegated), second.Qubit);
        }
    }

    /// <summary>first ∧ second, in a temporary AND that stays borrowed unless the product is a single bit.</summary>
    public static Bit Product(this CircuitBuilder builder, Bit first, Bit second)
    {
        if (Folded(first, second) is { } folded)
        {
            return folded;
        }

        var product = builder.Borrow();
        builder.XorProduct(first, second, product, GateKind.And);
        return new(product);
    }

    /// <summary>|c⟩|a⟩|b⟩ → |c⟩|b⟩|a⟩ where c is one, in a Toffoli a bit.</summary>
    public static void ControlledSwap(this CircuitBuilder builder, int control, Register a, Register b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Count, a.Count);
        for (var i = 0; i < a.Count; i++)
        {
            builder.Cnot(b[i], a[i]);
            builder.Toffoli(control, a[i], b[i]);
            builder.Cnot(b[i], a[i]);
        }
    }

    private static Bit? Folded(Bit first, Bit second) =>
        first == Bit.Zero || second == Bit.Zero || first == !second ? Bit.Zero
        : first == Bit.One || first == second ? second
        : second == Bit.One ? first
        : null;
}
