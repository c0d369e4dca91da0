using System.Runtime.Intrinsics;

namespace Qsvd.Numerics;

/// <summary>The inner loops of both engines, written once for 512-, 256- and 128-bit vectors.</summary>
internal abstract unsafe class VectorKernels
{
    /// <summary>The 64-bit words that one qubit takes in a tile of branches.</summary>
    public const int TileWords = 64;

    public static IReadOnlyList<VectorKernels> All { get; } =
    [
        new AtWidth<Simd512, Vector512<double>>(),
        new AtWidth<Simd256, Vector256<double>>(),
        new AtWidth<Simd128, Vector128<double>>(),
    ];

    public static VectorKernels Widest { get; } =
        All[Vector512.IsHardwareAccelerated ? 0 : Vector256.IsHardwareAccelerated ? 1 : 2];

    public abstract int Lanes { get; }

    /// <summary>Applies target ^= first &amp; second, gate by gate, to the first <paramref name="words"/> or more of each column.</summary>
    public abstract void ApplyGates(ReadOnlySpan<PackedGate> gates, ulong* tile, int words);

    /// <summary>Across 64 columns of a tile, swaps bit b of column c with bit c of column b, in the first words or more.</summary>
    public abstract void Transpose(ulong* columns, int words);

    /// <summary>C += factor·A·B. The rows of C are contiguous.</summary>
    public abstract void MultiplyAdd(double factor, RealView a, RealView b, RealView c);

    private sealed class AtWidth<TSimd, TVector> : VectorKernels
        where TSimd : struct, ISimd<TVector>
        where TVector : unmanaged
    {
        public override int Lanes => TSimd.Lanes;

        public override void ApplyGates(ReadOnlySpan<PackedGate> gates, ulong* tile, int words) =>
            BitKernels<TSimd, TVector>.ApplyGates(gates, tile, words);

        public override void Transpose(ulong* columns, int words) => BitKernels<TSimd, TVector>.Transpose(columns, words);

        public override void MultiplyAdd(double factor, RealView a, RealView b, RealView c)
        {
            if (a.Rows != c.Rows || a.Columns != b.Rows || b.Columns != c.Columns || c.ColumnStride != 1)
            {
                throw new InvalidOperationException("The shapes of a matrix product do not fit.");
            }

            if (ThinProductKernel<TSimd, TVector>.Suits(a, b))
            {
                ThinProductKernel<TSimd, TVector>.MultiplyAdd(factor, a, b, c);
            }
            else
            {
                ProductKernel<TSimd, TVector>.MultiplyAdd(factor, a, b, c);
            }
        }
    }
}

/// <summary>A classical gate as word offsets into a tile. A missing control points at a column of ones.</summary>
internal readonly record struct PackedGate(int Target, int First, int Second);
