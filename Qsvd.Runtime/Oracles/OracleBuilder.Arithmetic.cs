using Qsvd.Arithmetic;

namespace Qsvd;

// Errors are in units of the result's lowest bit. The generator's error budget rests on them.
public sealed partial class OracleBuilder
{
    // An exact product keeps its carries, which halves its Toffolis with clean-up, while an oracle has spent less than
    // this on them.
    private int spareQubits = 1024;

    /// <summary>
    /// Σ factor · value, within (T + 1)/2 units if T signed digits of the factors shift bits out of the format.
    /// </summary>
    public Word Sum(string source, Format format, params (double Factor, Word Value)[] terms)
    {
        // A factor of more than 53 bits comes as several terms of one word.
        var scaled = terms.Select(term => (Parts: Split(term.Factor), term.Value))
            .Select(term => (term.Parts.Mantissa, Exponent: term.Parts.Exponent + term.Value.Exponent, term.Value)).ToList();
        var lowest = scaled.Select(term => term.Exponent).Append(format.Exponent).Min();
        var merged = scaled.GroupBy(term => term.Value, term => term.Mantissa << (term.Exponent - lowest)).ToList();
        return Block(
            source,
            format,
            (builder, x) => builder.Sum(
                merged.Select((parts, i) => (parts.Aggregate(BigInteger.Add), x[i].Number)),
                format.Exponent - lowest,
                format.Bits),
            [.. merged.Select(parts => parts.Key)]);
    }

    /// <summary>
    /// a · b: exact if the format keeps its lowest bit. Otherwise it is within (k + 3)/2 units, and a square within half a unit
    /// more, where k counts the bits of b above its lowest whose half, times the largest a, exceeds half a unit.
    /// </summary>
    public Word Multiply(string source, Format format, Word a, Word b)
    {
        var drop = format.Exponent - a.Exponent - b.Exponent;
        var isSquare = a.Number.IsSigned == b.Number.IsSigned && a.Number.Bits.SequenceEqual(b.Number.Bits);
        var carries = a.Number.Width * b.Number.Width / (isSquare ? 2 : 1);
        var keeps = drop <= 0 && carries <= spareQubits;
        spareQubits -= keeps ? carries : 0;
        return isSquare
            ? Block(source, format, (builder, x) => builder.Square(x[0].Number, drop, format.Bits, keeps), a)
            : Block(source, format, (builder, x) => builder.Multiply(x[0].Number, x[1].Number, drop, format.Bits, keeps), a, b);
    }

    /// <summary>target + a · b, rounded as a product is. It overwrites the target, which must come from a look-up.</summary>
    public Word MultiplyAdd(string source, Word target, Word a, Word b) => Block(
        source,
        new(target.Number.Width, target.Exponent, target.Number.IsSigned),
        (builder, x) =>
        {
            var sum = x[0].Number;
            var product = builder.Multiply(x[1].Number, x[2].Number, target.Exponent - a.Exponent - b.Exponent, sum.Width);
            builder.Add(product.Slice(0, sum.Width).Bits, [.. sum.Bits.Select(bit => bit.Qubit)], Bit.Zero);
            return sum;
        },
        target,
        a,
        b);

    /// <summary>a / b rounded down, for unsigned words whose quotient fits the format.</summary>
    public Word Divide(string source, Format format, Word a, Word b) =>
        Block(
            source,
            format,
            (builder, x) => builder.Divide(x[0].At(format.Exponent + b.Exponent), x[1].Number, format.Bits),
            a,
            b);

    /// <summary>√a rounded down, for an unsigned word whose root fits the format.</summary>
    public Word SquareRoot(string source, Format format, Word a) =>
        Block(source, format, (builder, x) => builder.SquareRoot(x[0].At(2 * format.Exponent), format.Bits), a);

    /// <summary>An unsigned word, rounded to some significant bits as a <c>float</c> or a <c>double</c> is.</summary>
    public Word Round(string source, Format format, Word a, int precision) =>
        Block(source, format, (builder, x) => builder.Round(x[0].Number, precision) << (a.Exponent - format.Exponent), a);

    /// <summary>−a where the one-bit condition holds, else a; a is first rounded down to the format.</summary>
    public Word NegateIf(string source, Format format, Word condition, Word a) =>
        Block(
            source,
            format,
            (builder, x) => new(builder.NegateIf(x[0].At(0)[0], x[1].At(format.Exponent), format.Bits)),
            condition,
            a);
}
