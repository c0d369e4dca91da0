namespace Qsvd.Tests.Support;

/// <summary>The method with full N² × N² matrices, the ancilla register first.</summary>
internal static class BruteForce
{
    public static ComplexMatrix ModifiedSwap(ComplexMatrix a)
    {
        var n = a.RowCount;
        return Classical.Matrix(n * n, n * n, (to, from) => to == from % n * n + from / n ? a[from / n, from % n] : 0);
    }

    public static ComplexMatrix Step(ComplexMatrix a, double length)
    {
        var half = Classical.Evolution(ModifiedSwap(a.Map(entry => (Complex)entry.Real)), length / 2);
        return half * Classical.Evolution(ModifiedSwap(a.Map(entry => new Complex(0, entry.Imaginary))), length) * half;
    }

    /// <summary>tr₁ of U(ρ ⊗ σ)U†.</summary>
    public static ComplexMatrix Channel(ComplexMatrix step, ComplexMatrix ancilla, ComplexMatrix state)
    {
        var (n, joint) = (state.RowCount, step * ancilla.KroneckerProduct(state) * step.ConjugateTranspose());
        return Enumerable.Range(0, n).Select(m => joint.SubMatrix(m * n, n, m * n, n)).Aggregate((sum, block) => sum + block);
    }

    /// <summary>⟨a|U|a⟩.</summary>
    public static ComplexMatrix Heralded(ComplexMatrix step, ComplexVector ancilla)
    {
        var embed = ancilla.ToColumnMatrix().KroneckerProduct(ComplexMatrix.Build.DenseIdentity(ancilla.Count));
        return embed.ConjugateTranspose() * step * embed;
    }
}
