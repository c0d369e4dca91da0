using Qsvd.Circuits;

namespace Qsvd.Simulation;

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

    public BitTile(int qubits)
    {
        Qubits = qubits;
        storage = GC.AllocateArray<ulong>((qubits + 1) * Words + CacheLineWords, pinned: true);
        fixed (ulong* start = storage)
        {
            columns = (ulong*)(((nuint)start + 63) & ~(nuint)63);
        }

        this[Operation.None].Fill(ulong.MaxValue);
    }

    public int Qubits { get; }

    private static BitTile Scratch => scratch ??= new(64);

    /// <summary>The qubit's bit in each branch. <see cref="Operation.None"/> gives all ones.</summary>
    public Span<ulong> this[int qubit] => storage.AsSpan(Start + Offset(qubit), Words);

    private int Start => (int)(columns - (ulong*)System.Runtime.CompilerServices.Unsafe.AsPointer(ref storage[0]));

    public static PackedGate Pack(in Operation gate) => new(Offset(gate.Target), Offset(gate.Control), Offset(gate.SecondControl));

    public void Clear() => storage.AsSpan(Start + Words, Qubits * Words).Clear();

    public void Apply(ReadOnlySpan<PackedGate> gates, int branches = Branches, VectorKernels? kernels = null)
    {
        (kernels ?? VectorKernels.Widest).ApplyGates(gates, columns, (branches + 63) / 64);
        GC.KeepAlive(this);
    }

    /// <summary>Reads a register of up to 64 qubits in each of the first branches.</summary>
    public void Read(IReadOnlyList<int> register, Span<ulong> values)
    {
        var square = Scratch;
        square.Clear();
        for (var bit = 0; bit < register.Count; bit++)
        {
            this[register[bit]].CopyTo(square[bit]);
        }

        var transposed = square.columns + Words;
        VectorKernels.Widest.Transpose(transposed);
        for (var branch = 0; branch < values.Length; branch++)
        {
            values[branch] = transposed[(branch & 63) * Words + (branch >> 6)];
        }
    }

    /// <summary>Sets a register of up to 64 qubits in each of the first branches, and to zero in the rest.</summary>
    public void Write(IReadOnlyList<int> register, ReadOnlySpan<ulong> values)
    {
        var square = Scratch;
        square.Clear();
        var transposed = square.columns + Words;
        for (var branch = 0; branch < values.Length; branch++)
        {
            transposed[(branch & 63) * Words + (branch >> 6)] = values[branch];
        }

        VectorKernels.Widest.Transpose(transposed);
        for (var bit = 0; bit < register.Count; bit++)
        {
            square[bit].CopyTo(this[register[bit]]);
        }
    }

    private static int Offset(int qubit) => (qubit + 1) * Words;
}
