using System.Runtime.CompilerServices;

namespace Qsvd.Numerics;

/// <summary>C += α·A·B where A has so few rows that packing B would cost more than the product. B is read in place.</summary>
internal static unsafe class ThinProductKernel<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : unmanaged
{
    public const int MaxRows = 6;

    public static bool Suits(RealView a, RealView b) =>
        a.Rows <= MaxRows && (b.ColumnStride == 1 || (b.RowStride == 1 && a.ColumnStride == 1));

    // Rows go in pairs, as a complex vector's two parts do. A last odd row is paired with itself, at weight zero.
    public static void MultiplyAdd(double factor, RealView a, RealView b, RealView c)
    {
        fixed (double* aData = a.Data, bData = b.Data, cData = c.Data)
        {
            for (var row = 0; row < a.Rows; row += 2)
            {
                var next = row + 1 < a.Rows ? 1 : 0;
                double* a0 = aData + a.Offset + row * a.RowStride, c0 = cData + c.Offset + row * c.RowStride;
                var pair = new RowPair(a0, a0 + next * a.RowStride, c0, c0 + next * c.RowStride, factor, next * factor);
                if (b.ColumnStride == 1)
                {
                    CombineRows(pair, a.ColumnStride, bData + b.Offset, b);
                }
                else
                {
                    DotColumns(pair, bData + b.Offset, b);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CombineRows(RowPair pair, nint weightStride, double* data, RealView b)
    {
        int lanes = TSimd.Lanes, column = 0;
        nint stride = b.RowStride;
        for (; column + 4 * lanes <= b.Columns; column += 4 * lanes)
        {
            Sums s0 = default, s1 = default, s2 = default, s3 = default;
            var source = data + column;
            for (nint inner = 0; inner < b.Rows; inner++, source += stride)
            {
                TVector first = TSimd.Broadcast(pair.A0[inner * weightStride]), second = TSimd.Broadcast(pair.A1[inner * weightStride]);
                s0.Add(first, second, source);
                s1.Add(first, second, source + lanes);
                s2.Add(first, second, source + 2 * lanes);
                s3.Add(first, second, source + 3 * lanes);
            }

            s0.AddLanes(pair, column);
            s1.AddLanes(pair, column + lanes);
            s2.AddLanes(pair, column + 2 * lanes);
            s3.AddLanes(pair, column + 3 * lanes);
        }

        for (; column < b.Columns; column++)
        {
            AddScalars(pair, weightStride, data + column, stride, 0, b.Rows, column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DotColumns(RowPair pair, double* data, RealView b)
    {
        int vectorised = b.Rows & -TSimd.Lanes, column = 0;
        nint stride = b.ColumnStride;
        for (; column + 4 <= b.Columns; column += 4)
        {
            Sums s0 = default, s1 = default, s2 = default, s3 = default;
            var source = data + column * stride;
            for (var inner = 0; inner < vectorised; inner += TSimd.Lanes)
            {
                TVector first = TSimd.Load(pair.A0 + inner), second = TSimd.Load(pair.A1 + inner);
                s0.Add(first, second, source + inner);
                s1.Add(first, second, source + stride + inner);
                s2.Add(first, second, source + 2 * stride + inner);
                s3.Add(first, second, source + 3 * stride + inner);
            }

            s0.AddTotal(pair, column);
            s1.AddTotal(pair, column + 1);
            s2.AddTotal(pair, column + 2);
            s3.AddTotal(pair, column + 3);
        }

        for (; column < b.Columns; column++)
        {
            Sums sums = default;
            for (var inner = 0; inner < vectorised; inner += TSimd.Lanes)
            {
                sums.Add(TSimd.Load(pair.A0 + inner), TSimd.Load(pair.A1 + inner), data + column * stride + inner);
            }

            sums.AddTotal(pair, column);
        }

        for (column = 0; column < b.Columns && vectorised < b.Rows; column++)
        {
            AddScalars(pair, 1, data + column * stride, 1, vectorised, b.Rows, column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScalars(in RowPair pair, nint weightStride, double* source, nint stride, int from, int to, int column)
    {
        double first = 0, second = 0;
        for (nint inner = from; inner < to; inner++)
        {
            first += pair.A0[inner * weightStride] * source[inner * stride];
            second += pair.A1[inner * weightStride] * source[inner * stride];
        }

        pair.C0[column] += pair.Factor0 * first;
        pair.C1[column] += pair.Factor1 * second;
    }

    private readonly struct RowPair(double* a0, double* a1, double* c0, double* c1, double factor0, double factor1)
    {
        public readonly double* A0 = a0, A1 = a1, C0 = c0, C1 = c1;
        public readonly double Factor0 = factor0, Factor1 = factor1;
    }

    /// <summary>A running sum for each row of the pair.</summary>
    private struct Sums
    {
        private TVector upper, lower;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TVector first, TVector second, double* source)
        {
            var values = TSimd.Load(source);
            upper = TSimd.MultiplyAdd(first, values, upper);
            lower = TSimd.MultiplyAdd(second, values, lower);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddLanes(in RowPair pair, int column)
        {
            TSimd.Store(TSimd.MultiplyAdd(TSimd.Broadcast(pair.Factor0), upper, TSimd.Load(pair.C0 + column)), pair.C0 + column);
            TSimd.Store(TSimd.MultiplyAdd(TSimd.Broadcast(pair.Factor1), lower, TSimd.Load(pair.C1 + column)), pair.C1 + column);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTotal(in RowPair pair, int column)
        {
            pair.C0[column] += pair.Factor0 * TSimd.Sum(upper);
            pair.C1[column] += pair.Factor1 * TSimd.Sum(lower);
        }
    }
}
