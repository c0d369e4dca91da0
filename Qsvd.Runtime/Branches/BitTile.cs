using Qsvd.Circuits;
using Qsvd.Numerics;

namespace Qsvd.Branches;

/// <summary>Up to 4,096 basis states, bit-sliced: one column of bits for each qubit, so that a gate acts on all at once.</summary>
internal sealed unsafe class BitTile
{
    public const int Words = VectorKernels.TileWords;
    public const int Branches = 64 * Words;
    private const int CacheLineWords = 8;

    [ThreadStatic]
    private static BitTile? scratch;

    // Pinned, and held so that the pointer stays valid. Column 0 is all ones, and qubit q is column q + 1.
    private readonly ulong[] storage;
    private readonly ulong* columns;
    private readonly int start;

    public BitTile(int qubits)
    {
        Qubits = qubits;
        storage = GC.AllocateArray<ulong>((qubits + 1) * Words + CacheLineWords, pinned: true);
        fixed (ulong* first = storage)
        {
            columns = (ulong*)(((nuint)first + 63) & ~(nuint)63);
            start = (int)(columns - first);
        }

        this[Operation.None].Fill(ulong.MaxValue);
    }

    public int Qubits { get; }

    private static BitTile Scratch => scratch ??= new(64);

    /// <summary>The qubit's bit in each branch. <see cref="Operation.None"/> gives all ones.</summary>
    public Span<ulong> this[int qubit] => storage.AsSpan(start + Offset(qubit), Words);

    public static PackedGate Pack(in Operation gate) => new(Offset(gate.Target), Offset(gate.Control), Offset(gate.SecondControl));

    /// <summary>The words of a column that gates can change when they run on this many branches: one vector, or any.</summary>
    public static int WordsTouchedBy(int branches) => WordsFor(branches) <= VectorKernels.Widest.Lanes ? VectorKernels.Widest.Lanes : Words;

    public void Clear() => storage.AsSpan(start + Words, Qubits * Words).Clear();

    public void Apply(ReadOnlySpan<PackedGate> gates, int branches = Branches)
    {
        VectorKernels.Widest.ApplyGates(gates, columns, WordsFor(branches));
        GC.KeepAlive(this);
    }

    /// <summary>Gives a qubit bit <paramref name="bit"/> of each branch's place in <see cref="ReadByPlace"/>.</summary>
    public void Count(int qubit, int bit)
    {
        var column = this[qubit];
        if (bit >= 6)
        {
            column.Fill(~(ulong.MaxValue / ((1UL << (1 << (bit - 6))) + 1)));
            return;
        }

        for (var word = 0; word < Words; word++)
        {
            column[word] = (ulong)-(long)(word >> bit & 1);
        }
    }

    /// <summary>
    /// A two's complement register in all branches, with bit b of word w at place 64·b + w, which needs no reordering.
    /// The span lasts until this thread's next read or write.
    /// </summary>
    public ReadOnlySpan<long> ReadByPlace(IReadOnlyList<int> register) => new(Transposed(register, signed: true, Words), Branches);

    /// <summary>Reads a register of up to 64 qubits in each of the first branches.</summary>
    public void Read(IReadOnlyList<int> register, Span<ulong> values, bool signed = false)
    {
        var transposed = Transposed(register, signed, WordsFor(values.Length));
        for (var branch = 0; branch < values.Length; branch++)
        {
            values[branch] = transposed[(branch & 63) * Words + (branch >> 6)];
        }
    }

    /// <summary>Sets a register of up to 64 qubits in each of the first branches, and to zero in the rest.</summary>
    public void Write(IReadOnlyList<int> register, ReadOnlySpan<ulong> values)
    {
        var (square, words) = (Scratch, WordsFor(values.Length));
        var transposed = square.columns + Words;
        for (var branch = 0; branch < 64 * words; branch++)
        {
            transposed[(branch & 63) * Words + (branch >> 6)] = branch < values.Length ? values[branch] : 0;
        }

        VectorKernels.Widest.Transpose(transposed, words);
        for (var bit = 0; bit < register.Count; bit++)
        {
            square[bit][..words].CopyTo(this[register[bit]]);
            this[register[bit]][words..].Clear();
        }
    }

    private ulong* Transposed(IReadOnlyList<int> register, bool signed, int words)
    {
        var square = Scratch;
        for (var bit = 0; bit < 64; bit++)
        {
            if (bit < register.Count || signed)
            {
                this[register[Math.Min(bit, register.Count - 1)]][..words].CopyTo(square[bit]);
            }
            else
            {
                square[bit][..words].Clear();
            }
        }

        VectorKernels.Widest.Transpose(square.columns + Words, words);
        return square.columns + Words;
    }

    private static int WordsFor(int branches) => (branches + 63) / 64;

    private static int Offset(int qubit) => (qubit + 1) * Words;
}
