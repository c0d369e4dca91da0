using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>
/// A table as a binary tree over an index's bits, the highest first. Equal neighbours are merged and a fork with one unused side
/// is skipped, so reading L leaves takes L − 2 Toffolis however long the index is.
/// </summary>
/// <param name="Value">The entry of a leaf; for a fork, that of its first leaf.</param>
/// <param name="Position">The bit of the index that a fork reads.</param>
/// <param name="Lower">A fork's side for a zero.</param>
/// <param name="Upper">A fork's side for a one.</param>
internal sealed record LookupTree(BigInteger Value, int Position = -1, LookupTree? Lower = null, LookupTree? Upper = null)
{
    public int Leaves { get; } = Lower is null ? 1 : Lower.Leaves + Upper!.Leaves;

    /// <summary>
    /// The tree of segments that follow each other from index 0. Each spans 2^Bits indices; a null entry is never read.
    /// </summary>
    public static LookupTree Of(int indexBits, IEnumerable<(int Bits, BigInteger? Entry)> segments)
    {
        using var cursor = segments.GetEnumerator();
        var hasMore = cursor.MoveNext();
        return Read(indexBits) ?? new(BigInteger.Zero);

        LookupTree? Read(int bits)
        {
            if (!hasMore)
            {
                return null;
            }

            if (cursor.Current.Bits < bits)
            {
                var (lower, upper) = (Read(bits - 1), Read(bits - 1));
                var isOneSided = lower is null || upper is null
                    || (lower.Leaves + upper.Leaves == 2 && lower.Value == upper.Value);
                return isOneSided ? lower ?? upper : new(lower!.Value, bits - 1, lower, upper);
            }

            var entry = cursor.Current.Entry;
            hasMore = cursor.MoveNext();
            return entry is { } value ? new(value) : null;
        }
    }

    /// <summary>target ^= the entry at <paramref name="index"/>. Flags that are kept stay borrowed.</summary>
    public void Write(CircuitBuilder builder, Number index, Register target, bool keepsFlags = false)
    {
        Flip(builder, Value, target, Operation.None);
        WriteChanges(builder, index, target, Bit.One, keepsFlags);
    }

    private static void Flip(CircuitBuilder builder, BigInteger bits, Register target, int control)
    {
        for (var low = 0; low < target.Count; low += 128)
        {
            builder.Flip((UInt128)((bits >> low) & UInt128.MaxValue), low == 0 ? target : target[low..], control);
        }
    }

    /// <summary>
    /// Turns the first entry into the right one. Neighbours of a smooth function share their leading bits, which saves CNOTs.
    /// </summary>
    private void WriteChanges(CircuitBuilder builder, Number index, Register target, Bit control, bool keepsFlags)
    {
        if (Lower is null || Upper is null)
        {
            return;
        }

        var flag = builder.Borrow();
        var toggle = Lower.Leaves > 1 ? control : Bit.Zero;
        builder.XorProduct(control, index[Position], flag, GateKind.And);
        builder.Xor(toggle, flag);
        Lower.WriteChanges(builder, index, target, new(flag), keepsFlags);
        builder.Xor(toggle, flag);
        Flip(builder, Value ^ Upper.Value, target, flag);
        Upper.WriteChanges(builder, index, target, new(flag), keepsFlags);
        if (!keepsFlags)
        {
            builder.XorProduct(control, index[Position], flag, GateKind.Erase);
            builder.Return(flag);
        }
    }
}
