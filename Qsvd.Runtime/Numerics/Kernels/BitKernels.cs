using System.Runtime.CompilerServices;

namespace Qsvd.Numerics;

/// <summary>The gate engine's loops at one vector width.</summary>
internal static unsafe class BitKernels<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : unmanaged
{
    private const int TileWords = VectorKernels.TileWords;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ApplyGates(ReadOnlySpan<PackedGate> gates, ulong* tile, int words)
    {
        var lanes = TSimd.Lanes;
        if (words <= lanes)
        {
            foreach (ref readonly var gate in gates)
            {
                Apply(tile + gate.Target, tile + gate.First, tile + gate.Second, 0);
            }

            return;
        }

        // Eight independent vectors a gate hide the latency from one gate's store to the next one's load.
        for (var part = tile; part < tile + words; part += 8 * lanes)
        {
            foreach (ref readonly var gate in gates)
            {
                ulong* target = part + gate.Target, first = part + gate.First, second = part + gate.Second;
                Apply(target, first, second, 0);
                Apply(target, first, second, lanes);
                Apply(target, first, second, 2 * lanes);
                Apply(target, first, second, 3 * lanes);
                Apply(target, first, second, 4 * lanes);
                Apply(target, first, second, 5 * lanes);
                Apply(target, first, second, 6 * lanes);
                Apply(target, first, second, 7 * lanes);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(ulong* columns, int words)
    {
        var lowHalves = 0x00000000FFFFFFFFUL;
        for (var span = 32; span > 0; span >>= 1, lowHalves ^= lowHalves << span)
        {
            var mask = TSimd.Broadcast(BitConverter.UInt64BitsToDouble(lowHalves));
            for (var column = 0; column < 64; column = (column + span + 1) & ~span)
            {
                ulong* low = columns + column * TileWords, high = low + span * TileWords;
                for (var word = 0; word < words; word += TSimd.Lanes)
                {
                    TVector a = TSimd.Load(low + word), b = TSimd.Load(high + word);
                    var differing = TSimd.And(TSimd.Xor(TSimd.ShiftRight(a, span), b), mask);
                    TSimd.Store(TSimd.Xor(a, TSimd.ShiftLeft(differing, span)), low + word);
                    TSimd.Store(TSimd.Xor(b, differing), high + word);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply(ulong* target, ulong* first, ulong* second, int word) =>
        TSimd.Store(TSimd.Xor(TSimd.Load(target + word), TSimd.And(TSimd.Load(first + word), TSimd.Load(second + word))), target + word);
}
