using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>Ripple-carry addition in place, with each carry in a temporary AND (Gidney, arXiv:1709.06648).</summary>
internal static class Addition
{
    /// <summary>|a⟩|b⟩ → |a⟩|a + b mod 2ⁿ⟩ for a target of n qubits, in n − 1 Toffolis.</summary>
    public static void Add(this CircuitBuilder builder, Register addend, Register target) =>
        builder.Add(Bit.Of(addend, target.Count), target, Bit.Zero);

    /// <summary>|b⟩ → |b + constant mod 2ⁿ⟩, in at most n − 2 Toffolis.</summary>
    public static void AddConstant(this CircuitBuilder builder, BigInteger constant, Register target) =>
        builder.Add(Bit.Of(constant, target.Count), target, Bit.Zero);

    /// <summary>|c⟩|b⟩ → |c⟩|−b mod 2ⁿ⟩ where c is one, as (b ⊕ c…c) + c, in n − 1 Toffolis.</summary>
    public static void ControlledNegate(this CircuitBuilder builder, int control, Register target)
    {
        foreach (var qubit in target)
        {
            builder.Cnot(control, qubit);
        }

        builder.Add([control], target);
    }

    /// <summary>target += addend + carry mod 2ⁿ. The addend is only read, so a qubit may stand in it twice.</summary>
    /// <remarks>Carries that are kept stay borrowed. That takes a qubit a bit, but the inverse then takes no Toffoli.</remarks>
    public static void Add(
        this CircuitBuilder builder, ReadOnlySpan<Bit> addend, Register target, Bit carry, bool keepsCarries = false)
    {
        // A position whose two incoming bits are the same keeps its value and passes that bit on.
        var low = 0;
        while (low < target.Count && addend[low] == carry)
        {
            low++;
        }

        var top = target.Count - 1;
        if (low > top)
        {
            return;
        }

        var carries = new int[target.Count];
        var carryIsHeld = !carry.IsConstant && low < top;
        carries[low] = carryIsHeld ? builder.Borrow() : Operation.None;
        if (carryIsHeld)
        {
            builder.Xor(carry, carries[low]);
        }

        for (var i = low; i < top; i++)
        {
            // The last carry goes straight into the top bit, unless it is kept.
            var isLast = i + 1 == top && !keepsCarries;
            carries[i + 1] = isLast ? target[top] : builder.Borrow();
            if (carries[i] != Operation.None)
            {
                builder.Xor(addend[i], target[i]);
                builder.Xor(addend[i], carries[i]);
            }

            XorCarry(addend[i], i, isLast ? GateKind.Toffoli : GateKind.And);
        }

        builder.Xor(addend[top], target[top]);
        builder.Xor(low == top ? carry : keepsCarries ? new(carries[top]) : Bit.Zero, target[top]);
        for (var i = top - 1; i >= low; i--)
        {
            if (i + 1 < top && !keepsCarries)
            {
                XorCarry(addend[i], i, GateKind.Erase);
                builder.Return(carries[i + 1]);
            }

            builder.Xor(addend[i], carries[i] == Operation.None ? target[i] : carries[i]);
            builder.Xor(carries[i] == Operation.None ? carry : new(carries[i]), target[i]);
        }

        if (carryIsHeld)
        {
            builder.Xor(carry, carries[low]);
            builder.Return(carries[low]);
        }

        // The next carry is MAJ(a, b, c) = p ⊕ (p ⊕ q)(p ⊕ r), where the pivot p is a, or c if that is a constant.
        void XorCarry(Bit a, int i, GateKind kind)
        {
            var (pivot, first, second) = carries[i] == Operation.None
                ? (carry, carry.IsNegated ? !a : a, new Bit(target[i], carry.IsNegated))
                : (a, new Bit(target[i]), new Bit(carries[i]));
            builder.Xor(kind == GateKind.Erase ? pivot : Bit.Zero, carries[i + 1]);
            builder.XorProduct(first, second, carries[i + 1], kind);
            builder.Xor(kind == GateKind.Erase ? Bit.Zero : pivot, carries[i + 1]);
        }
    }
}
