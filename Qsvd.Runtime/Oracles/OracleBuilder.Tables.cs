using System.Globalization;
using Qsvd.Arithmetic;
using Qsvd.Circuits;

namespace Qsvd;

// A column gives one result, and its values count units of its format.
public sealed partial class OracleBuilder
{
    /// <summary>A column, from whole numbers between spaces. Text compiles many times faster than as many literals.</summary>
    public (Format Format, long[] Values) Values(Format format, ReadOnlySpan<byte> numbers)
    {
        var values = new List<long>();
        foreach (var number in numbers.SplitAny(" \r\n"u8))
        {
            if (!numbers[number].IsEmpty)
            {
                values.Add(long.Parse(numbers[number], CultureInfo.InvariantCulture));
            }
        }

        return (format, [.. values]);
    }

    /// <summary>Reads a row of a table. Row i stands where the index's bits are those of <paramref name="first"/> + i.</summary>
    public Word[] Table(string source, Word index, long first, params (Format Format, long[] Values)[] columns)
    {
        var entries = new BigInteger?[1 << index.Number.Width];
        for (var row = 0; row < columns[0].Values.Length; row++)
        {
            entries[(first + row) & (entries.Length - 1)] = Pack(columns, row);
        }

        return Read(source, index, columns, (builder, bits, width) => builder.Lookup(bits, entries, width));
    }

    /// <summary>
    /// Reads the row of the segment that holds the index's bit pattern. Segments follow each other from zero, and each spans
    /// 2^span patterns; ~span stands for as many patterns that never occur, and has no row.
    /// </summary>
    public Word[] Segments(string source, Word index, int[] spans, params (Format Format, long[] Values)[] columns)
    {
        var row = 0;
        var segments = spans.Select(span => span < 0 ? (~span, null) : (span, (BigInteger?)Pack(columns, row++)));
        var tree = LookupTree.Of(index.Number.Width, segments);
        return Read(source, index, columns, (builder, bits, width) =>
        {
            var target = builder.Borrow(width);
            tree.Write(builder, bits, target);
            return target;
        });
    }

    private static BigInteger Pack((Format Format, long[] Values)[] columns, int row) => columns.Reverse().Aggregate(
        BigInteger.Zero,
        (packed, column) => (packed << column.Format.Bits) | (column.Values[row] & ((BigInteger.One << column.Format.Bits) - 1)));

    private Word[] Read(
        string source, Word index, (Format Format, long[] Values)[] columns, Func<CircuitBuilder, Number, int, Register> read)
    {
        var width = columns.Sum(column => column.Format.Bits);
        var rest = Block(source, Unsigned(width, 0), (builder, x) => Number.Of(read(builder, x[0].Number, width)), index).Number;
        var words = new Word[columns.Length];
        for (var i = 0; i < words.Length; i++)
        {
            words[i] = columns[i].Format.Of(rest);
            rest <<= -columns[i].Format.Bits;
        }

        return words;
    }
}
