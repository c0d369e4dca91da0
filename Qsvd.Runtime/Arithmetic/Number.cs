using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>An integer that blocks read, unsigned or in two's complement. Shifts and slices cost no gates.</summary>
internal readonly record struct Number(Bit[] Bits, bool IsSigned = false)
{
    public int Width => Bits.Length;

    public Bit Sign => IsSigned && Width > 0 ? Bits[^1] : Bit.Zero;

    /// <summary>The least and the greatest value that any pattern of the qubits gives.</summary>
    public (BigInteger Min, BigInteger Max) Bounds
    {
        get
        {
            var (min, max) = (BigInteger.Zero, BigInteger.Zero);
            var bits = Trimmed().Bits;
            for (var i = 0; i < bits.Length; i++)
            {
                var weight = (IsSigned && i == bits.Length - 1 ? BigInteger.MinusOne : BigInteger.One) << i;
                min += bits[i] == Bit.One || (!bits[i].IsConstant && weight < 0) ? weight : 0;
                max += bits[i] == Bit.One || (!bits[i].IsConstant && weight > 0) ? weight : 0;
            }

            return (min, max);
        }
    }

    /// <summary>Any bit: zero below the lowest, and the sign above the highest.</summary>
    public Bit this[int position] => position < 0 ? Bit.Zero : position < Width ? Bits[position] : Sign;

    public static Number operator ~(Number number) =>
        new([.. number.Bits.Append(number.Sign).Select(bit => !bit)], IsSigned: true);

    /// <summary>⌊number · 2^shift⌋, for a shift of either sign.</summary>
    public static Number operator <<(Number number, int shift) =>
        number.Slice(-shift, Math.Max(1, number.Width + shift), number.IsSigned);

    public static Number Of(Register register, bool isSigned = false) => new(Bit.Of(register, register.Count), isSigned);

    public static Number Of(BigInteger constant) => new(Bit.Of(constant, WidthFor(constant, constant)), constant < 0);

    /// <summary>The bits that hold every value from min to max, with a sign only if min is negative.</summary>
    public static int WidthFor(BigInteger min, BigInteger max) =>
        (int)Math.Max(min.GetBitLength(), max.GetBitLength()) + (min < 0 ? 1 : 0);

    public Number Slice(int start, int width, bool isSigned = false)
    {
        var bits = new Bit[width];
        for (var i = 0; i < width; i++)
        {
            bits[i] = this[start + i];
        }

        return new(bits, isSigned);
    }

    /// <summary>The same value, without leading bits that only extend it.</summary>
    public Number Trimmed()
    {
        var width = Width;
        while (width > 1 && Bits[width - 1] == (IsSigned ? Bits[width - 2] : Bit.Zero))
        {
            width--;
        }

        return new(Bits[..width], IsSigned);
    }
}
