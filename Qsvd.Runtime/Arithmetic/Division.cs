using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>
/// Quotients and square roots of unsigned numbers, a bit at a time and without restoring: a step adds or subtracts, by the
/// sign that the last one left, and that sign is the complement of the result's bit. The remainder's qubits stay borrowed.
/// </summary>
internal static class Division
{
    /// <summary>⌊a / b⌋ if that fits <paramref name="width"/> bits, in width · m Toffolis for a divisor of m bits.</summary>
    public static Number Divide(this CircuitBuilder builder, Number a, Number b, int width)
    {
        b = b.Trimmed();
        var remainder = builder.Copy(a.Slice(0, b.Width + width));
        var quotient = new Bit[width];
        var fits = Bit.One;
        for (var i = width - 1; i >= 0; i--)
        {
            quotient[i] = fits = builder.Step(b, remainder.Slice(i, b.Width + 1), fits);
        }

        return new(quotient);
    }

    /// <summary>⌊√a⌋ if that fits <paramref name="width"/> bits, in about width²/2 Toffolis.</summary>
    public static Number SquareRoot(this CircuitBuilder builder, Number a, int width)
    {
        var remainder = builder.Copy(a.Slice(0, 2 * width).Slice(0, 2 * width + 1));
        Bit[] root = [];
        var fits = Bit.One;
        for (var i = 0; i < width; i++)
        {
            // With the root q so far, subtract 4q + 1, or add 4q + 3 after a step that went below zero.
            fits = builder.Step(new([Bit.One, !fits, .. root]), remainder.Slice(2 * (width - 1 - i), i + 3), fits);
            root = [fits, .. root];
        }

        return new(root);
    }

    /// <summary>Adds or subtracts in place, and tells whether the result is at least zero.</summary>
    private static Bit Step(this CircuitBuilder builder, Number addend, Register window, Bit subtract)
    {
        builder.XorEach(subtract, Bit.Zero, window);
        builder.Add(addend.Slice(0, window.Count).Bits, window, Bit.Zero);
        builder.XorEach(subtract, Bit.Zero, window);
        return new(window[^1], IsNegated: true);
    }
}
