using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>
/// A look-up that reads λ neighbouring entries at once by the index's high bits, then swaps the right one to the front by its low
/// bits: L/λ + b(λ − 1) Toffolis for L entries of b bits. λ = 1 is plain unary iteration.
/// </summary>
internal static class SelectSwap
{
    // The most qubits that are spent on the entries that were not asked for, and on kept flags.
    private const int SpareQubits = 512;

    /// <summary>
    /// The entry at <paramref name="index"/>, by the λ that is cheapest with its inverse. A null entry is never read. All λ
    /// entries stay borrowed. So do the walk's flags if they are few, as their inverse then takes no Toffoli.
    /// </summary>
    public static Register Lookup(this CircuitBuilder builder, Number index, IReadOnlyList<BigInteger?> entries, int width)
    {
        var (whole, used) = (Grouped(0), entries.Count(entry => entry is not null));
        var swapBits = Enumerable.Range(0, index.Width + 1).TakeWhile(bits => Swaps(bits) <= SpareQubits)
            .MinBy(bits => (Forks(bits) * (KeepsFlags(bits) ? 1 : 2)) + (2 * Swaps(bits)));
        var group = builder.Borrow(width << swapBits);
        (swapBits == 0 ? whole : Grouped(swapBits)).Write(builder, index << -swapBits, group, KeepsFlags(swapBits));
        for (var bit = swapBits - 1; bit >= 0; bit--)
        {
            var control = builder.Copy(index.Slice(bit, 1))[0];
            builder.ControlledSwap(control, group.Slice(0, width << bit), group.Slice(width << bit, width << bit));
            builder.Xor(index[bit], control);
            builder.Return(control);
        }

        return group[..width];

        int Swaps(int bits) => width * ((1 << bits) - 1);

        int Forks(int bits) => bits == 0 ? whole.Leaves - 1 : used >> bits;

        bool KeepsFlags(int bits) => Forks(bits) + Swaps(bits) <= SpareQubits;

        LookupTree Grouped(int bits) =>
            LookupTree.Of(index.Width - bits, entries.Chunk(1 << bits).Select(chunk => (0, Joined(chunk))));

        BigInteger? Joined(BigInteger?[] chunk) => Array.TrueForAll(chunk, entry => entry is null)
            ? null
            : chunk.Select((entry, i) => (entry ?? 0) << (i * width)).Aggregate((low, high) => low | high);
    }
}
