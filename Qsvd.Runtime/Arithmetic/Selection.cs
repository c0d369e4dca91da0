using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>
/// Blocks that choose by qubits. Each result bit is one temporary AND that stays borrowed, so undoing them is free.
/// </summary>
internal static class Selection
{
    /// <summary>The low <paramref name="width"/> bits of condition ? a : b.</summary>
    public static Bit[] Select(this CircuitBuilder builder, Bit condition, Number a, Number b, int width) =>
        Bitwise(a, b, width, (first, second) => builder.Select(condition, first, second));

    /// <summary>Combines two numbers bit by bit; a pair that repeats, as in a sign extension, is combined once.</summary>
    public static Bit[] Bitwise(Number a, Number b, int width, Func<Bit, Bit, Bit> combine)
    {
        var result = new Bit[width];
        for (var i = 0; i < width; i++)
        {
            result[i] = i > 0 && a[i] == a[i - 1] && b[i] == b[i - 1] ? result[i - 1] : combine(a[i], b[i]);
        }

        return result;
    }

    /// <summary>condition ? −a : a on <paramref name="width"/> bits: negation flips the bits above the lowest one.</summary>
    public static Bit[] NegateIf(this CircuitBuilder builder, Bit condition, Number a, int width)
    {
        var result = new Bit[width];
        var (onlyZerosBelow, isSpare) = (condition, false);
        for (var i = 0; i < width; i++)
        {
            var next = i + 1 < width ? builder.Product(onlyZerosBelow, !a[i]) : Bit.Zero;
            result[i] = isSpare && next.Qubit != onlyZerosBelow.Qubit
                ? builder.XorOnto(onlyZerosBelow, a[i], condition)
                : builder.Parity(a[i], condition, onlyZerosBelow);
            isSpare = !next.IsConstant && next.Qubit != a[i].Qubit && next.Qubit != onlyZerosBelow.Qubit;
            onlyZerosBelow = next;
        }

        return result;
    }

    /// <summary>
    /// Bits start to start + width − 1 of a · 2^(direction · amount), for a direction of ±1. The largest stage comes first, and
    /// each keeps only the bits that can still reach the result.
    /// </summary>
    public static Bit[] Shift(this CircuitBuilder builder, Number a, Number amount, int direction, int start, int width)
    {
        // The current number's bit 0 stands at this position.
        var origin = 0;
        for (var stage = amount.Width - 1; stage >= 0; stage--)
        {
            var reach = (1 << stage) - 1;
            var from = direction > 0 ? start - reach : start;
            var (moved, unmoved) = (a << (origin - from + (direction << stage)), a << (origin - from));
            a = new(builder.Select(amount[stage], moved, unmoved, width + reach));
            origin = from;
        }

        return a.Slice(start - origin, width).Bits;
    }

    /// <summary>condition ? a : b = b ⊕ condition · (a ⊕ b).</summary>
    private static Bit Select(this CircuitBuilder builder, Bit condition, Bit a, Bit b)
    {
        (condition, a, b) = condition.IsNegated ? (!condition, b, a) : (condition, a, b);
        if (condition.IsConstant)
        {
            return b;
        }

        a = a.Qubit == condition.Qubit ? Bit.Of(!a.IsNegated) : a;
        b = b.Qubit == condition.Qubit ? Bit.Of(b.IsNegated) : b;
        if (a.Qubit == b.Qubit)
        {
            return a == b ? a : builder.Parity(condition, b);
        }

        if (a.IsConstant || b.IsConstant)
        {
            var (chosen, varying, constant) = b.IsConstant ? (condition, a, b) : (!condition, b, a);
            return constant.IsNegated ? !builder.Product(chosen, !varying) : builder.Product(chosen, varying);
        }

        builder.Cnot(b.Qubit, a.Qubit);
        var change = builder.Product(condition, b.IsNegated ? !a : a);
        builder.Cnot(b.Qubit, a.Qubit);
        return builder.XorOnto(change, b);
    }
}
