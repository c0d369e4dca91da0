using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>
/// Sums of numbers times constants, as shifted rows: one for each nonzero digit of a constant in signed-digit form.
/// </summary>
internal static class Summation
{
    // Up to this many rows, each addition keeps its carries: that takes qubits, but undoing it takes no Toffoli.
    private const int KeptRows = 3;

    /// <summary>
    /// Σ factor · number / 2^drop, modulo 2^width, within (T + 1)/2 if T rows lose bits. One positive row alone is rounded down.
    /// The numbers that are constants make one row together.
    /// </summary>
    public static Number Sum(
        this CircuitBuilder builder, IEnumerable<(BigInteger Factor, Number Number)> terms, int drop, int width)
    {
        var rows = new List<Row>();
        var constant = BigInteger.Zero;
        foreach (var (factor, number) in terms)
        {
            if (Array.TrueForAll(number.Bits, bit => bit.IsConstant))
            {
                constant += factor * number.Bounds.Min;
                continue;
            }

            rows.AddRange(
                SignedDigits(factor).Select(digit => new Row(number.Trimmed(), digit.Position - drop, digit.IsNegative)));
        }

        rows.Add(new(Number.Of(constant >> drop), 0, IsNegative: false));
        rows = [.. rows.Where(row => row.Shift < width && row.Number.Width > 0).OrderBy(row => row.Shift + row.Number.Width)];
        if (rows.Count <= KeptRows)
        {
            return builder.SumKeepingCarries(rows, width);
        }

        var sum = new Accumulator(builder, width);
        rows.ForEach(row => sum.Add(row.Number, row.Shift, Bit.Of(row.IsNegative)));
        return sum.Finish();
    }

    /// <summary>
    /// a + b + carry on <paramref name="width"/> bits, in a temporary AND a bit, whose qubit becomes the next sum bit.
    /// </summary>
    public static Bit[] AddKeepingCarries(this CircuitBuilder builder, Number a, Number b, Bit carry, int width)
    {
        var sum = new Bit[width];
        var carryIsSpare = false;
        for (var i = 0; i < width; i++)
        {
            var next = i + 1 < width ? builder.Majority(a[i], b[i], carry) : Bit.Zero;
            sum[i] = carryIsSpare && next.Qubit != carry.Qubit
                ? builder.XorOnto(carry, a[i], b[i])
                : builder.Parity(a[i], b[i], carry);
            carryIsSpare = !next.IsConstant && next.Qubit != a[i].Qubit && next.Qubit != b[i].Qubit && next.Qubit != carry.Qubit;
            carry = next;
        }

        return sum;
    }

    private static Number SumKeepingCarries(this CircuitBuilder builder, List<Row> rows, int limit)
    {
        // The first row has no carry to round with, so an exact one takes that place if there is one.
        var first = rows.Where(row => !row.IsNegative).OrderBy(row => row.Shift < 0).FirstOrDefault();
        var sum = first is null ? Number.Of(0) : first.Number << first.Shift;
        var (min, max) = sum.Bounds;
        foreach (var row in rows.Where(row => !ReferenceEquals(row, first)))
        {
            var (rowMin, rowMax) = row.Number.Bounds;
            (rowMin, rowMax) = (rowMin << row.Shift, -(-rowMax << row.Shift));
            (min, max) = row.IsNegative ? (min - rowMax, max - rowMin) : (min + rowMin, max + rowMax);
            var (addend, half) = (row.Number << row.Shift, row.Number[-row.Shift - 1]);
            var width = Math.Min(limit, Number.WidthFor(min, max));
            (addend, half) = row.IsNegative ? (~addend, !half) : (addend, half);
            sum = new(builder.AddKeepingCarries(sum, addend, half, width), min < 0);
        }

        return sum;
    }

    /// <summary>The non-adjacent form, which has the fewest nonzero digits of −1, 0 and 1.</summary>
    private static IEnumerable<(int Position, bool IsNegative)> SignedDigits(BigInteger value)
    {
        for (var position = 0; !value.IsZero; position++, value >>= 1)
        {
            if (!value.IsEven)
            {
                var isNegative = (value & 3) == 3;
                yield return (position, isNegative);
                value += isNegative ? 1 : -1;
            }
        }
    }

    private sealed record Row(Number Number, int Shift, bool IsNegative);
}
