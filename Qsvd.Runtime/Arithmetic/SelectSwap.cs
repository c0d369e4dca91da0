using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>
/// A look-up that reads λ neighbouring entries at once by the index's high bits, then swaps the right one to the front by its low
/// bits: L/λ + b(λ − 1) Toffolis for L entries of b bits. λ = 1 is plain unary iteration.
/// </summary>
internal static class SelectSwap
{
    // The most qubits that are spent on the entries that were not asked for.
    private const int SpareQubits = 512;

    /// <summary>
    /// The entry at <paramref name="index"/>, by the cheapest λ. A null entry is never read. All λ stay borrowed.
    /// </summary>
    public static Register Lookup(this CircuitBuilder builder, Number index, IReadOnlyList<BigInteger?> entries, int width)
    {
        var (tree, swapBits) = (Grouped(0), 0);
        var used = entries.Count(entry => entry is not null);
        var cheapest = Enumerable.Range(0, index.Width + 1).TakeWhile(bits => Swaps(bits) <= SpareQubits)
            .MinBy(bits => bits == 0 ? tree.Leaves : (used >> bits) + 1 + Swaps(bits));
        if (cheapest > 0)
        {
            (tree, swapBits) = (Grouped(cheapest), cheapest);
        }

        var group = builder.Borrow(width << swapBits);
        tree.Write(builder, index << -swapBits, group);
        for (var bit = swapBits - 1; bit >= 0; bit--)
        {
            var control = builder.Copy(index.Slice(bit, 1))[0];
            builder.ControlledSwap(control, group.Slice(0, width << bit), group.Slice(width << bit, width << bit));
            builder.Xor(index[bit], control);
            builder.Return(control);
        }

        return group[..width];

        int Swaps(int bits) => width * ((1 << bits) - 1);

        LookupTree Grouped(int bits) =>
            LookupTree.Of(index.Width - bits, entries.Chunk(1 << bits).Select(chunk => (0, Joined(chunk))));

        BigInteger? Joined(BigInteger?[] chunk) => Array.TrueForAll(chunk, entry => entry is null)
            ? null
            : chunk.Select((entry, i) => (entry ?? 0) << (i * width)).Aggregate((low, high) => low | high);
    }
}
