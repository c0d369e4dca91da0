using Qsvd.Algorithms;
using Qsvd.Numerics;

namespace Qsvd.Pipelines;

/// <summary>Values and orthonormal vectors, with what one product with the matrix proves about them. It changes no value.</summary>
/// <param name="Values">Those at or above the cutoff, by falling magnitude.</param>
/// <param name="Parts">Their vectors as rows: whole eigenvectors, or the left and the right singular vectors.</param>
/// <param name="Residual">The Frobenius norm of the residuals, which bounds each one and each value's error.</param>
/// <param name="LargestMissing">A bound on every value that is not among them.</param>
internal sealed record CheckedPairs(double[] Values, ComplexBlock[] Parts, double Residual, double LargestMissing)
{
    public static CheckedPairs Of(
        (double[] Values, ComplexBlock Vectors) read, HermitianProducts matrix, double frobenius, double cutoff, bool isSvd,
        RunContext context)
    {
        int dimension = read.Vectors.Columns, split = isSvd ? (int)matrix.Hamiltonian.Block.Rows : dimension;
        (int First, int Length)[] sides = isSvd ? [(0, split), (split, dimension - split)] : [(0, dimension)];
        var (values, vectors) = Orthonormal(read.Values, read.Vectors, sides, context);
        var kept = values.Count(value => Math.Abs(value) >= cutoff);
        var images = values.Length > 0 ? matrix.Multiply(vectors) : vectors;
        var residuals = ComplexBlock.Of(kept, dimension, (i, j) => images[i, j] - values[i] * vectors[i, j]);

        // A acts on what was not kept through the small values found, and through whatever weight is unaccounted for.
        var acted = ComplexBlock.Copy(images.View.ColumnRange(0, split));
        var small = acted.View.RowRange(kept, values.Length - kept);
        var (smallSquares, _) = Eigensystem.Hermitian(ComplexBlock.Multiply(small, small.Adjoint, context), context);
        var unaccounted = Math.Max(0, (frobenius - acted.Norm()) * (frobenius + acted.Norm()));
        return new(
            values[..kept],
            Array.ConvertAll(sides, side => ComplexBlock.Copy(vectors.View.Slice(0, side.First, kept, side.Length))),
            residuals.Norm(),
            Math.Sqrt(smallSquares.DefaultIfEmpty().Max() + unaccounted));
    }

    // Largest first, each side by Gram–Schmidt. A vector that mostly repeats earlier ones is no new pair.
    private static (double[] Values, ComplexBlock Vectors) Orthonormal(
        double[] values, ComplexBlock vectors, (int First, int Length)[] sides, RunContext context)
    {
        var bases = Array.ConvertAll(sides, side => new OrthonormalBasis(side.Length, context));
        var accepted = new List<double>();

        // Of ±λ the positive comes first, whichever way the two are rounded.
        foreach (var i in Enumerable.Range(0, values.Length).OrderByDescending(i => Math.Abs(values[i]) + 1e-12 * values[i]))
        {
            var vector = ComplexBlock.Copy(vectors.View.RowRange(i, 1));
            var turned = new ComplexBlock(1, vector.Columns);
            turned.Add(vector, Gauge(vector, sides[^1].First));
            foreach (var (basis, side) in bases.Zip(sides))
            {
                basis.Extend(turned.View.ColumnRange(side.First, side.Length), 0.25);
            }

            if (Array.TrueForAll(bases, basis => basis.Count > accepted.Count))
            {
                accepted.Add(values[i]);
            }

            Array.ForEach(bases, basis => basis.Truncate(accepted.Count));
        }

        var joined = new ComplexBlock(accepted.Count, vectors.Columns);
        foreach (var (basis, side) in bases.Zip(sides))
        {
            joined.View.ColumnRange(side.First, side.Length).Add(basis.Vectors);
        }

        return ([.. accepted], joined);
    }

    // The phase that makes the first large entry positive. The very largest could be either of two, by rounding.
    private static Complex Gauge(ComplexBlock vector, int first)
    {
        var entries = vector.RowToArray(0)[first..];
        var large = 0.77 * entries.Max(entry => entry.SquaredMagnitude());
        var pivot = entries.First(entry => entry.SquaredMagnitude() >= large);
        return pivot == 0 ? 1 : Complex.Conjugate(pivot) / pivot.Magnitude;
    }
}
