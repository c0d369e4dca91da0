using Qsvd.Algorithms;

namespace Qsvd.Simulation;

/// <summary>
/// A subspace that holds some kets through all the steps of a run, found by block Arnoldi iteration on the step's
/// generator. Its size follows the matrix's rank, and not the number of steps.
/// </summary>
/// <param name="Basis">Orthonormal rows.</param>
/// <param name="Modes">One unit of evolution, in the coordinates of the basis.</param>
internal sealed record KrylovSpace(ComplexView Basis, Modes Modes)
{
    // What may leak out of the space over the whole run, relative to the state.
    private const double AllowedLeak = 1e-11;
    private const double Rounding = 2e-15;
    private const int SampledTimes = 12;

    /// <summary>Whether the space is the whole space, and so serves every ket.</summary>
    public bool IsWhole => Basis.Rows == Basis.Columns;

    /// <summary>Grows a space until <paramref name="kets"/> stay inside it for <paramref name="units"/> units.</summary>
    /// <remarks><paramref name="probes"/> are more rows to start from. They find the matrix's range in fewer passes.</remarks>
    public static KrylovSpace Around(
        ComplexBlock kets, ComplexBlock probes, Propagator unit, Func<ComplexBlock, ComplexBlock> generator, double units, RunContext context)
    {
        var basis = new OrthonormalBasis(kets.Columns, context);
        var start = basis.Extend(kets, Rounding * kets.Norm());
        basis.Extend(probes, Rounding * probes.Norm());
        var images = new List<ComplexBlock>();
        var (done, nextTest, scale) = (0, 1, 0.0);
        while (true)
        {
            var image = generator(ComplexBlock.Copy(basis.Vectors.RowRange(done, basis.Count - done)));
            scale = Math.Max(scale, image.Norm() / Math.Sqrt(image.Rows));
            done = basis.Count;
            images.Add(basis.Extend(image, Rounding * scale));
            if (done < nextTest && done < basis.Count)
            {
                continue;
            }

            // Row j holds the coordinates of the generator's image of vector j.
            var action = Padded(images, basis.Count);
            var modes = unit.ModesOf(ComplexBlock.Of(done, done, (i, j) => action[j, i]), context);
            var steps = units * (double)unit.Steps;
            var leak = LeakAStep(Padded([start], done), modes, action.View.ColumnRange(done, basis.Count - done), units, context);
            if (leak * steps <= Math.Max(AllowedLeak, Rounding * scale * steps))
            {
                return new(basis.Vectors.RowRange(0, done), modes);
            }

            // A test costs done³, so large spaces are tested less often.
            nextTest = done + (done < 48 ? 1 : done / 3);
        }
    }

    /// <summary>Each ket's weights on the modes.</summary>
    public ComplexBlock Weights(ComplexBlock kets, RunContext context) =>
        ComplexBlock.Multiply(ComplexBlock.Multiply(kets, Basis.Adjoint, context), Modes.In, context);

    /// <summary>The kets with these weights on the modes.</summary>
    public ComplexBlock Kets(ComplexView weights, RunContext context) =>
        ComplexBlock.Multiply(ComplexBlock.Multiply(weights, Modes.Out, context), Basis, context);

    private static ComplexBlock Padded(List<ComplexBlock> blocks, int columns)
    {
        var (all, row) = (new ComplexBlock(blocks.Sum(block => block.Rows), columns), 0);
        foreach (var block in blocks)
        {
            all.View.Slice(row, 0, block.Rows, block.Columns).Add(block);
            row += block.Rows;
        }

        return all;
    }

    // The most that one step moves out of the space, at times that share no period: the end, and golden-ratio points.
    private static double LeakAStep(ComplexBlock start, Modes modes, ComplexView outside, double units, RunContext context)
    {
        var weights = ComplexBlock.Multiply(start, modes.In, context);
        return Enumerable.Range(0, outside.Columns == 0 ? 0 : SampledTimes).Select(sample =>
        {
            var time = units * (1 - sample * 0.6180339887498949 % 1);
            var kets = ComplexBlock.Multiply(weights.WithColumnsScaled(modes.Row(exponent => Complex.Exp(time * exponent))), modes.Out, context);
            return ComplexBlock.Multiply(kets, outside, context).Norm() / Math.Max(kets.Norm(), double.Epsilon);
        }).DefaultIfEmpty().Max();
    }
}
