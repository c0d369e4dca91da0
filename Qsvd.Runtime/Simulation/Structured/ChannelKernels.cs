using System.Runtime.CompilerServices;

namespace Qsvd.Simulation;

/// <summary>The entrywise work on either side of a channel step's matrix product.</summary>
internal static class ChannelKernels
{
    // The side of a square whose rows and columns both stay in cache.
    private const int Side = 8;

    /// <summary>One row of −i·C∘σ + share·G, given C − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RightFactor(ComplexBlock state, ComplexBlock staying, ComplexBlock moving, double share, ComplexBlock result, int row)
    {
        ReadOnlySpan<double> x = state.Real(row), y = state.Imaginary(row), c = staying.Real(row), g = moving.Real(row), h = moving.Imaginary(row);
        Span<double> real = result.Real(row), imaginary = result.Imaginary(row);
        var i = 0;
        for (; i + Vector<double>.Count <= x.Length; i += Vector<double>.Count)
        {
            var cosine = Vector<double>.One + new Vector<double>(c[i..]);
            (share * new Vector<double>(g[i..]) + cosine * new Vector<double>(y[i..])).CopyTo(real[i..]);
            (share * new Vector<double>(h[i..]) - cosine * new Vector<double>(x[i..])).CopyTo(imaginary[i..]);
        }

        for (; i < x.Length; i++)
        {
            (real[i], imaginary[i]) = (share * g[i] + (1 + c[i]) * y[i], share * h[i] - (1 + c[i]) * x[i]);
        }
    }

    /// <summary>damping∘σ + X + X†, for a real damping.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Assemble(ComplexBlock state, ComplexBlock damping, ComplexBlock product, ComplexBlock result)
    {
        var size = state.Rows;
        double[] sigma = state.View.Real.Data, k = damping.View.Real.Data, x = product.View.Real.Data, sum = result.View.Real.Data;
        for (var firstRow = 0; firstRow < size; firstRow += Side)
        {
            for (var firstColumn = 0; firstColumn < size; firstColumn += Side)
            {
                for (var row = firstRow; row < Math.Min(firstRow + Side, size); row++)
                {
                    for (var column = firstColumn; column < Math.Min(firstColumn + Side, size); column++)
                    {
                        int here = 2 * row * size + column, across = 2 * column * size + row;
                        sum[here] = k[here] * sigma[here] + (x[here] + x[across]);
                        sum[here + size] = k[here] * sigma[here + size] + (x[here + size] - x[across + size]);
                    }
                }
            }
        }
    }
}
