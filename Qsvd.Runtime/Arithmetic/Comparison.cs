using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>Comparisons of unsigned registers. Each flips a flag and leaves its operands as they were.</summary>
internal static class Comparison
{
    /// <summary>flag ^= a &lt; b, the carry out of ¬a + b, in n Toffolis.</summary>
    public static void FlipIfLess(this CircuitBuilder builder, Register a, Register b, int flag)
    {
        var width = Math.Max(a.Count, b.Count);
        builder.FlipIf(() => builder.Less(Bit.Of(a, width), Bit.Of(b, width)), flag);
    }

    /// <summary>flag ^= a &lt; constant, in at most n − 1 Toffolis.</summary>
    public static void FlipIfLess(this CircuitBuilder builder, Register a, BigInteger constant, int flag)
    {
        var bound = BigInteger.Clamp(constant, 0, BigInteger.One << a.Count);
        builder.FlipIf(() => builder.Less(Bit.Of(a, a.Count + 1), Bit.Of(bound, a.Count + 1)), flag);
    }

    /// <summary>flag ^= a = b, in n − 1 Toffolis.</summary>
    public static void FlipIfEqual(this CircuitBuilder builder, Register a, Register b, int flag)
    {
        var (narrow, wide) = a.Count <= b.Count ? (a, b) : (b, a);
        builder.FlipIf(
            () =>
            {
                for (var i = 0; i < narrow.Count; i++)
                {
                    builder.Cnot(narrow[i], wide[i]);
                }

                return builder.NoneOf(Bit.Of(wide, wide.Count));
            },
            flag);
    }

    /// <summary>flag ^= a = 0, in n − 1 Toffolis.</summary>
    public static void FlipIfZero(this CircuitBuilder builder, Register a, int flag) =>
        builder.FlipIf(() => builder.NoneOf(Bit.Of(a, a.Count)), flag);

    /// <summary>Whether all bits are zero. Its temporary ANDs stay borrowed.</summary>
    public static Bit NoneOf(this CircuitBuilder builder, IEnumerable<Bit> bits) =>
        bits.Distinct().Aggregate(Bit.One, (none, bit) => builder.Product(none, !bit));

    /// <summary>Whether a &lt; b, for unsigned numbers of one width. Its carries stay borrowed.</summary>
    public static Bit Less(this CircuitBuilder builder, Bit[] a, Bit[] b) =>
        a.Zip(b).Aggregate(Bit.Zero, (carry, pair) => builder.Majority(!pair.First, pair.Second, carry));

    /// <summary>MAJ(a, b, c) = a ⊕ (a ⊕ b)(a ⊕ c), in at most one temporary AND, which stays borrowed.</summary>
    public static Bit Majority(this CircuitBuilder builder, Bit a, Bit b, Bit c)
    {
        if (a.Qubit == b.Qubit || a.Qubit == c.Qubit || b.Qubit == c.Qubit)
        {
            return a == b || a == c ? a : b == c || a.Qubit == c.Qubit ? b : a.Qubit == b.Qubit ? c : a;
        }

        (a, b, c) = b.IsConstant ? (b, a, c) : c.IsConstant ? (c, a, b) : (a, b, c);
        if (a.IsConstant)
        {
            return a.IsNegated ? !builder.Product(!b, !c) : builder.Product(b, c);
        }

        Pivot();
        var majority = builder.Product(a.IsNegated ? !b : b, a.IsNegated ? !c : c);
        Pivot();
        builder.Xor(a, majority.Qubit);
        return majority;

        void Pivot()
        {
            builder.Cnot(a.Qubit, b.Qubit);
            builder.Cnot(a.Qubit, c.Qubit);
        }
    }

    private static void FlipIf(this CircuitBuilder builder, Func<Bit> condition, int flag)
    {
        var holds = Bit.Zero;
        builder.Within(() => holds = condition(), () => builder.Xor(holds, flag));
    }
}
