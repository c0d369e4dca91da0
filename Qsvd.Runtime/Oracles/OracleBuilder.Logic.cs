using Qsvd.Arithmetic;
using Qsvd.Circuits;

namespace Qsvd;

public sealed partial class OracleBuilder
{
    /// <summary>One bit: whether a &lt; b.</summary>
    public Word Less(string source, Word a, Word b) => Compare(source, a, b, (builder, x, y) => builder.Less(x, y));

    /// <summary>One bit: whether a = b.</summary>
    public Word Equal(string source, Word a, Word b) =>
        Compare(source, a, b, (builder, x, y) => builder.NoneOf(x.Zip(y, (first, second) => builder.Parity(first, second))));

    /// <summary>condition ? a : b, rounded down.</summary>
    public Word Select(string source, Format format, Word condition, Word a, Word b) => Block(
        source,
        format,
        (builder, x) => new(builder.Select(x[0].At(0)[0], x[1].At(format.Exponent), x[2].At(format.Exponent), format.Bits)),
        condition,
        a,
        b);

    /// <summary>a &amp; b.</summary>
    public Word And(string source, Format format, Word a, Word b) => Bitwise(source, format, a, b, Logic.Product);

    /// <summary>a | b.</summary>
    public Word Or(string source, Format format, Word a, Word b) =>
        Bitwise(source, format, a, b, (builder, x, y) => !builder.Product(!x, !y));

    /// <summary>a ^ b.</summary>
    public Word Xor(string source, Format format, Word a, Word b) =>
        Bitwise(source, format, a, b, (builder, x, y) => builder.Parity(x, y));

    /// <summary>a · 2^amount, for an unsigned integer amount.</summary>
    public Word ShiftLeft(string source, Format format, Word a, Word amount) => Shift(source, format, a, amount, 1);

    /// <summary>a / 2^amount rounded down, for an unsigned integer amount.</summary>
    public Word ShiftRight(string source, Format format, Word a, Word amount) => Shift(source, format, a, amount, -1);

    /// <summary>The number of ones in a word.</summary>
    public Word PopCount(string source, Format format, Word a) =>
        Block(source, format, (builder, x) => builder.PopCount(x[0].Number.Bits) << -format.Exponent, a);

    /// <summary>The bits of an unsigned integer up to its highest one.</summary>
    public Word BitLength(string source, Format format, Word a) =>
        Block(source, format, (builder, x) => builder.BitLength(x[0].At(0)) << -format.Exponent, a);

    private Word Bitwise(string source, Format format, Word a, Word b, Func<CircuitBuilder, Bit, Bit, Bit> combine)
    {
        return Block(source, format, Write, a, b);

        Number Write(CircuitBuilder builder, Word[] x) => new(
            Selection.Bitwise(x[0].At(format.Exponent), x[1].At(format.Exponent), format.Bits, (p, q) => combine(builder, p, q)));
    }

    private Word Shift(string source, Format format, Word a, Word amount, int direction)
    {
        return Block(source, format, Write, a, amount);

        Number Write(CircuitBuilder builder, Word[] x) =>
            new(builder.Shift(x[0].Number, x[1].At(0).Trimmed(), direction, format.Exponent - a.Exponent, format.Bits));
    }

    /// <summary>Compares two words as unsigned numbers of one width, after flipping the signs if either has one.</summary>
    private Word Compare(string source, Word a, Word b, Func<CircuitBuilder, Bit[], Bit[], Bit> compare) => Block(
        source,
        Unsigned(1, 0),
        (builder, x) =>
        {
            var numbers = Array.ConvertAll(x, word => word.At(Math.Min(a.Exponent, b.Exponent)));
            var width = numbers.Max(number => number.IsSigned ? number.Width - 1 : number.Width);
            var ordered = Array.ConvertAll(numbers, Bit[] (number) => [.. number.Slice(0, width).Bits, !number.Sign]);
            return new([compare(builder, ordered[0], ordered[1])]);
        },
        a,
        b);
}
