using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Qsvd.Numerics;

namespace Qsvd.Simulation;

/// <summary>
/// The inner loop of a <see cref="Channel"/>: damping∘σ + X + X†, with X = moving·(−i·C∘σ + diag(shares∘σ)·moving).
/// It has blocks of its own to work in, so it serves one caller at a time.
/// </summary>
/// <param name="staying">C − 1, which is real.</param>
/// <param name="damping">A real matrix.</param>
/// <param name="moving">A Hermitian matrix.</param>
/// <param name="combined">Re + Im and Im − Re of <paramref name="moving"/> as its two parts; null if that is real.</param>
/// <param name="shares">A factor for each row.</param>
/// <param name="context">The run.</param>
internal sealed class ChannelStep(
    ComplexBlock staying, ComplexBlock damping, ComplexBlock moving, ComplexBlock? combined, double[] shares, RunContext context)
{
    // The side of a square whose rows and columns both stay in cache.
    private const int Side = 8;

    private readonly int size = moving.Rows;
    private readonly ComplexBlock right = new(moving.Rows, moving.Rows), product = new(moving.Rows, moving.Rows);

    public void Apply(ComplexBlock state, ComplexBlock change)
    {
        // Until the last stage, the change's real part holds Re + Im of the right factor.
        ByRows((first, count) => WriteRightFactor(state, change, first, count));
        ByRows((first, count) => Multiply(change.View.Real, first, count));
        ByRows((first, count) => Assemble(state, change, first, count));
    }

    private void ByRows(Action<int, int> stage)
    {
        var workers = context.WorkersFor(0.25 * size * size * size, size / Side);
        int Start(int worker) => worker == workers ? size : size * worker / workers & -Side;
        context.Share(workers, worker => stage(Start(worker), Start(worker + 1) - Start(worker)));
    }

    private void WriteRightFactor(ComplexBlock state, ComplexBlock sums, int first, int count)
    {
        for (var row = first; row < first + count; row++)
        {
            // C∘σ has its parts crossed over by the factor −i.
            Span<double> real = right.Real(row), imaginary = right.Imaginary(row);
            TensorPrimitives.MultiplyAdd(staying.Real(row), state.Imaginary(row), state.Imaginary(row), real);
            TensorPrimitives.MultiplyAdd(staying.Real(row), state.Real(row), state.Real(row), imaginary);
            TensorPrimitives.Negate(imaginary, imaginary);
            TensorPrimitives.MultiplyAdd(moving.Row(row), shares[row] * state[row, row].Real, right.Row(row), right.Row(row));
            TensorPrimitives.Add(real, imaginary, sums.Real(row));
            product.Row(row).Clear();
        }
    }

    // A complex product in three real ones: (g + ih)(p + iq) = g(p + q) − (g + h)q + i(g(p + q) + (h − g)p).
    private void Multiply(RealView sums, int first, int count)
    {
        ComplexView left = moving.View.RowRange(first, count), result = product.View.RowRange(first, count);
        if (combined is null)
        {
            result.AddProduct(left with { ImaginarySign = 0 }, right);
            return;
        }

        VectorKernels.Widest.MultiplyAdd(1, left.Real, sums, result.Real);
        for (var row = first; row < first + count; row++)
        {
            product.Real(row).CopyTo(product.Imaginary(row));
        }

        VectorKernels.Widest.MultiplyAdd(-1, combined.View.RowRange(first, count).Real, right.View.Imaginary, result.Real);
        VectorKernels.Widest.MultiplyAdd(1, combined.View.RowRange(first, count).Imaginary, right.View.Real, result.Imaginary);
    }

    // X† goes into the change a strip of rows at a time, and the rest is then added with whole vectors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assemble(ComplexBlock state, ComplexBlock change, int first, int count)
    {
        for (var strip = first; strip < first + count; strip += Side)
        {
            var height = Math.Min(Side, first + count - strip);
            for (var part = 0; part < 2; part++)
            {
                var sign = 1 - 2 * part;
                for (var column = 0; column < size; column++)
                {
                    ref var from = ref product.Row(column)[part * size + strip];
                    ref var to = ref change.Row(strip)[part * size + column];
                    for (var row = 0; row < height; row++)
                    {
                        Unsafe.Add(ref to, 2 * row * size) = sign * Unsafe.Add(ref from, row);
                    }
                }
            }

            for (var row = strip; row < strip + height; row++)
            {
                Span<double> real = change.Real(row), imaginary = change.Imaginary(row);
                TensorPrimitives.Add(change.Row(row), product.Row(row), change.Row(row));
                TensorPrimitives.MultiplyAdd(damping.Real(row), state.Real(row), real, real);
                TensorPrimitives.MultiplyAdd(damping.Real(row), state.Imaginary(row), imaginary, imaginary);
            }
        }
    }
}
