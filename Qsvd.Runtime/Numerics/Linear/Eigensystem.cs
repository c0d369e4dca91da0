namespace Qsvd.Numerics;

/// <summary>Eigenvalues and eigenvectors of small projected matrices. Each vector is a row.</summary>
internal static class Eigensystem
{
    // A defective matrix has no basis of eigenvectors. Parting its eigenvalues by √rounding gives it one, at that error.
    private const double WorstConditioning = 1e8;

    public static (double[] Values, ComplexBlock Vectors) Hermitian(ComplexBlock matrix, RunContext context)
    {
        var (schur, scale) = Reduce(matrix, isHermitian: true, context);
        var values = Array.ConvertAll(schur.Values, value => scale * value.Real);
        return (values, ComplexBlock.Of(matrix.Rows, matrix.Rows, (i, j) => Complex.Conjugate(schur.Adjoint[i, j])));
    }

    /// <summary>Also gives the inverse of the vectors' matrix, which takes a row to its weights on them.</summary>
    public static (Complex[] Values, ComplexBlock Vectors, ComplexBlock Duals) General(ComplexBlock matrix, RunContext context)
    {
        var (schur, scale) = Reduce(matrix, isHermitian: false, context);
        var size = matrix.Rows;
        var triangle = ComplexBlock.Multiply(ComplexBlock.Multiply(schur.Adjoint, matrix, context), schur.Adjoint.View.Adjoint, context);
        triangle.Scale(1 / scale);
        ComplexBlock vectors = new(size, size), inverse = new(size, size);
        for (var row = size - 1; row >= 0; row--)
        {
            var rest = size - row - 1;
            ComplexView Tail(ComplexBlock block) => block.View.Slice(row, row + 1, 1, rest);
            ComplexView Below(ComplexBlock block) => block.View.Slice(row + 1, row + 1, rest, rest);
            Tail(vectors).AddProduct(Tail(triangle), Below(vectors), context);
            DivideByGaps(schur.Values, vectors, row);
            Tail(inverse).AddProduct(Tail(vectors), Below(inverse), context, -1);
            vectors[row, row] = inverse[row, row] = 1;
        }

        return (
            Array.ConvertAll(schur.Values, value => scale * value),
            ComplexBlock.Multiply(vectors.View.Transposed, schur.Adjoint.View.Conjugate, context),
            ComplexBlock.Multiply(schur.Adjoint.View.Transposed, inverse.View.Transposed, context));
    }

    // At unit norm, so that no product of entries underflows.
    private static (SchurForm Schur, double Scale) Reduce(ComplexBlock matrix, bool isHermitian, RunContext context)
    {
        context.RequireMemory(6 * 16.0 * matrix.Rows * matrix.Rows, $"A projected problem of order {matrix.Rows}");
        var scaled = matrix.Clone();
        if (isHermitian)
        {
            scaled.Add(matrix.Adjoint());
            scaled.Scale(0.5);
        }

        var scale = scaled.Norm() is > 0 and var norm ? norm : 1;
        scaled.Scale(1 / scale);
        return (new(scaled, isHermitian, context), scale);
    }

    private static void DivideByGaps(Complex[] values, ComplexBlock vectors, int row)
    {
        const double Rounding = 1e-15;
        for (var column = row + 1; column < values.Length; column++)
        {
            var coupling = vectors[row, column].Magnitude;
            if (coupling > Rounding && coupling > WorstConditioning * Gap(column).Magnitude)
            {
                values[row] += 2 * coupling / WorstConditioning;
            }
        }

        for (var column = row + 1; column < values.Length; column++)
        {
            // Within a tie, a coupling that is only rounding must not mix the vectors.
            var coupling = vectors[row, column];
            vectors[row, column] = coupling.Magnitude <= Rounding && Gap(column).Magnitude <= Rounding ? 0 : coupling / Gap(column);
        }

        Complex Gap(int column) => values[column] - values[row];
    }
}
