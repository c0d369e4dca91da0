using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>Blocks that depend on where an unsigned number's ones are. Their temporary ANDs stay borrowed.</summary>
internal static class BitCounting
{
    /// <summary>The number of ones, by full adders, in less than a Toffoli a bit.</summary>
    public static Number PopCount(this CircuitBuilder builder, IEnumerable<Bit> bits)
    {
        var count = new List<Bit>();
        for (var column = new Queue<Bit>(bits.Where(bit => bit != Bit.Zero)); column.Count > 0;)
        {
            var carries = new Queue<Bit>();
            while (column.Count > 1)
            {
                var (a, b, c) = (column.Dequeue(), column.Dequeue(), column.Count > 0 ? column.Dequeue() : Bit.Zero);
                carries.Enqueue(builder.Majority(a, b, c));
                column.Enqueue(builder.Parity(a, b, c));
            }

            count.Add(column.Dequeue());
            column = carries;
        }

        return new([.. count]);
    }

    /// <summary>The position of the highest one, counted from 1; zero for zero.</summary>
    public static Number BitLength(this CircuitBuilder builder, Number a) => builder.PopCount(builder.Smear(a).Bits);

    /// <summary>
    /// The nearest number with <paramref name="precision"/> significant bits, ties to even, as IEEE 754 rounds.
    /// </summary>
    public static Number Round(this CircuitBuilder builder, Number a, int precision)
    {
        var dropped = builder.Smear(a << -precision);
        var lowestKept = Enumerable.Range(1, dropped.Width)
            .Select(i => builder.Product(builder.Parity(dropped[i - 1], dropped[i]), a[i]));

        // Adding just under a half, and one more if what is kept is odd, carries exactly when the number rounds up.
        var sum = builder.AddKeepingCarries(a, dropped << -1, builder.Parity([.. lowestKept]), a.Width + 1);
        return new([.. sum.Select((bit, i) => builder.Product(bit, !dropped[i]))]);
    }

    /// <summary>Ones from the highest one of <paramref name="a"/> down.</summary>
    private static Number Smear(this CircuitBuilder builder, Number a)
    {
        var smeared = new Bit[a.Width];
        var none = Bit.One;
        for (var i = a.Width - 1; i >= 0; i--)
        {
            none = builder.Product(none, !a[i]);
            smeared[i] = !none;
        }

        return new(smeared);
    }
}
