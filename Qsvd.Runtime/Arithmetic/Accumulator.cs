using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>
/// A new register that rows are added to or subtracted from, modulo 2^limit. It grows only as its value can, so a row costs
/// about its own width in Toffolis if rows come from small to large. A row is subtracted as t − a = ¬(¬t + a), which lets a
/// qubit choose the sign at no Toffoli (Litinski, arXiv:2410.00899).
/// </summary>
internal sealed class Accumulator(CircuitBuilder builder, int limit, bool keepsCarries = false)
{
    private readonly List<int> qubits = [];

    // Qubit i holds its bit of the sum XOR flips[i]: a complement is undone only if the next row needs another.
    private readonly List<Bit> flips = [];
    private BigInteger min;
    private BigInteger max;

    /// <summary>Whether each row's carries stay borrowed, so that the inverse takes no Toffoli.</summary>
    public bool KeepsCarries => keepsCarries;

    /// <summary>
    /// Adds row · 2^shift, or subtracts it where <paramref name="subtract"/> is one. A row that loses bits is rounded to
    /// the nearest integer; only a first row may be rounded down.
    /// </summary>
    public void Add(Number row, int shift, Bit subtract)
    {
        var (rowMin, rowMax) = row.Bounds;
        var low = Math.Max(shift, 0);
        var isNegligible = BigInteger.Max(-rowMin, rowMax) << Math.Max(0, shift + 1) <= BigInteger.One << Math.Max(0, -shift - 1);
        if (low >= limit || isNegligible)
        {
            return;
        }

        var isCopy = qubits.Count == 0 && subtract == Bit.Zero;
        (rowMin, rowMax) = (rowMin << shift, -(-rowMax << shift));
        Grow(
            min + (subtract == Bit.Zero ? rowMin : subtract == Bit.One ? -rowMax : BigInteger.Min(rowMin, -rowMax)),
            max + (subtract == Bit.Zero ? rowMax : subtract == Bit.One ? -rowMin : BigInteger.Max(rowMax, -rowMin)));
        Complement(low, subtract);
        var addend = row.Slice(low - shift, qubits.Count - low).Bits;
        if (!isCopy)
        {
            builder.Add(addend, [.. qubits.Skip(low)], row[low - shift - 1], keepsCarries);
            return;
        }

        for (var i = 0; i < addend.Length; i++)
        {
            builder.Xor(addend[i], qubits[low + i]);
        }
    }

    /// <summary>The sum, whose low <c>limit</c> bits are right. Its qubits stay borrowed.</summary>
    public Number Finish()
    {
        Complement(0, Bit.Zero);
        return Number.Of([.. qubits], min < 0);
    }

    private void Grow(BigInteger newMin, BigInteger newMax)
    {
        while (qubits.Count < Math.Min(limit, Number.WidthFor(newMin, newMax)))
        {
            var qubit = builder.Borrow();
            builder.Xor(min < 0 ? new(qubits[^1]) : Bit.Zero, qubit);
            flips.Add(min < 0 ? flips[^1] : Bit.Zero);
            qubits.Add(qubit);
        }

        (min, max) = (newMin, newMax);
    }

    /// <summary>
    /// Leaves the qubits from <paramref name="low"/> up complemented by <paramref name="flip"/>, and the rest plain.
    /// </summary>
    private void Complement(int low, Bit flip)
    {
        var changes = Enumerable.Range(0, qubits.Count).GroupBy(i => (Old: flips[i], New: i < low ? Bit.Zero : flip)).ToList();
        foreach (var change in changes.Where(change => change.Key.Old != change.Key.New))
        {
            builder.XorEach(change.Key.Old, change.Key.New, [.. change.Select(i => qubits[i])]);
            foreach (var i in change)
            {
                flips[i] = change.Key.New;
            }
        }
    }
}
