using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>
/// Products, as rows that a bit adds or subtracts, which costs half of adding them or not (Litinski, arXiv:2410.00899).
/// A product's register stays borrowed, and nothing else does unless the carries are kept.
/// </summary>
internal static class Multiplication
{
    /// <summary>
    /// a · b / 2^drop modulo 2^width, from b = −¬b₀ + Σ ±2^(i − 1) over the higher bits of a signed b. It is exact if no bits
    /// are dropped. Otherwise each row that exceeds a half is rounded, and k such rows leave it within (k + 3)/2.
    /// </summary>
    public static Number Multiply(this CircuitBuilder builder, Number a, Number b, int drop, int width, bool keepsCarries = false)
    {
        (a, b) = (a.Trimmed(), b.Trimmed());
        if (b is { Width: 1, IsSigned: false } && drop <= 0)
        {
            return (a with { Bits = [.. a.Bits.Select(bit => builder.Product(bit, b[0]))] }) << -drop;
        }

        var product = new Accumulator(builder, width, keepsCarries);
        var bits = Math.Max(2, b.IsSigned ? b.Width : b.Width + 1);
        builder.SubtractIf(!b[0], a, -drop, product);
        for (var i = 1; i < bits; i++)
        {
            product.Add(a, i - 1 - drop, subtract: i == bits - 1 ? b[i] : !b[i]);
        }

        return product.Finish();
    }

    /// <summary>
    /// a² / 2^drop modulo 2^width, at half the cost of a product. With wᵢ the low i bits of a less 2^(i − 1),
    /// w²ᵢ₊₁ = wᵢ² ± 2^i·wᵢ + 4^(i − 1). If bits are dropped, it is within (n + 4)/2 for n bits.
    /// </summary>
    public static Number Square(this CircuitBuilder builder, Number a, int drop, int width, bool keepsCarries = false)
    {
        a = a.Trimmed();
        var bits = Math.Max(2, a.IsSigned ? a.Width : a.Width + 1);
        var square = new Accumulator(builder, width, keepsCarries);
        square.Add(new([!a[0]]), -drop, Bit.Zero);
        for (var i = 1; i < bits; i++)
        {
            var centred = new Number([.. a.Slice(0, i - 1).Bits, !a[i - 1]], IsSigned: true);
            square.Add(centred, i - drop, subtract: i == bits - 1 ? a[i] : !a[i]);
        }

        square.Add(Number.Of(((BigInteger.One << (2 * bits - 2)) - 1) / 3), -drop, Bit.Zero);
        return square.Finish();
    }

    private static void SubtractIf(this CircuitBuilder builder, Bit condition, Number row, int shift, Accumulator target)
    {
        // Only the bits down to the one that rounds the row take part.
        var unused = Math.Max(0, -shift - 1);
        if (condition == Bit.Zero || unused >= row.Width)
        {
            return;
        }

        var used = row.Bits[unused..];
        var masked = builder.Borrow(used.Length);
        Mask(GateKind.And);
        target.Add(Number.Of(masked, row.IsSigned), shift + unused, subtract: Bit.One);
        if (!target.KeepsCarries)
        {
            Mask(GateKind.Erase);
            builder.Return(masked);
        }

        void Mask(GateKind kind)
        {
            for (var i = 0; i < used.Length; i++)
            {
                builder.XorProduct(condition, used[i], masked[i], kind);
            }
        }
    }
}
