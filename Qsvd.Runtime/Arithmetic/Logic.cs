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

    /// <summary>target ^= first ∧ second, by a Toffoli of the given kind unless the product is a single bit.</summary>
    public static void XorProduct(this CircuitBuilder builder, Bit first, Bit second, int target, GateKind kind = GateKind.Toffoli)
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
