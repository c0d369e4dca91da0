using Qsvd.Entries;
using Qsvd.Numerics;

namespace Qsvd;

/// <summary>The paper's random low-rank matrices: dense, with entries of order 1 and a few values of the order of the dimension.</summary>
public static class RandomEnsemble
{
    /// <summary>U·diag(λ)·U† with Haar-random vectors, and eigenvalues of random sign whose magnitude is uniform from N/2 to N.</summary>
    public static StoredHermitianMatrix Hermitian(int dimension, int rank, int seed = 0, StoredMatrixOptions? options = null)
    {
        Require.That(dimension >= 1, dimension, "1 or more");
        return StoredMatrix.Hermitian(Draw(dimension, dimension, rank, seed, isHermitian: true), options);
    }

    /// <summary>U·diag(σ)·V† with Haar-random vectors, and singular values uniform from √(MN)/2 to √(MN).</summary>
    public static StoredMatrix Rectangular(int rows, int columns, int rank, int seed = 0, StoredMatrixOptions? options = null)
    {
        Require.That(rows >= 1, rows, "1 or more");
        Require.That(columns >= 1, columns, "1 or more");
        return StoredMatrix.From(Draw(rows, columns, rank, seed, isHermitian: false), options);
    }

    private static MatrixData Draw(int rows, int columns, int rank, int seed, bool isHermitian)
    {
        Require.That(rank >= 1 && rank <= Math.Min(rows, columns), rank, Invariant($"from 1 to {Math.Min(rows, columns)}"));
        DataTable.RequireRoom(rows, columns, bytesAnEntry: 40);
        var (random, context) = (new SeededRandom(seed), new RunContext());
        double[] values = [.. Enumerable.Range(0, rank).Select(_ =>
            Math.Sqrt((double)rows * columns) * (1 + random.NextDouble()) / 2 * (isHermitian && random.NextDouble() < 0.5 ? -1 : 1))];
        var left = HaarRows(rank, rows, random, context);
        var right = isHermitian ? left : HaarRows(rank, columns, random, context);
        var matrix = ComplexBlock.Multiply(ComplexBlock.Of(rows, rank, (j, i) => left[i, j] * values[i]), right.View.Conjugate, context);
        return new(rows, columns, (j, k) => matrix[j, k]);
    }

    // Gram–Schmidt on Gaussian vectors.
    private static ComplexBlock HaarRows(int count, int dimension, SeededRandom random, RunContext context)
    {
        var basis = new OrthonormalBasis(dimension, context);
        basis.Extend(ComplexBlock.Of(count, dimension, (_, _) => new(random.NextGaussian(), random.NextGaussian())), 0);
        return ComplexBlock.Copy(basis.Vectors);
    }
}
