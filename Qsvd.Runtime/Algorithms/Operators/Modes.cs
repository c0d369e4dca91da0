using Qsvd.Numerics;

namespace Qsvd.Algorithms;

/// <summary>A unit of evolution in its eigenvectors: x units take the row r to ((r·In)∘e^(x·Exponents))·Out.</summary>
/// <param name="Exponents">The logarithm of each mode's eigenvalue.</param>
/// <param name="In">Takes a row to its weights on the modes.</param>
/// <param name="Out">Each mode as a row, after any heralds.</param>
/// <param name="IsUnitary">Whether the modes are orthonormal before the heralds, which then come only at the very end.</param>
internal sealed record Modes(Complex[] Exponents, ComplexBlock In, ComplexBlock Out, bool IsUnitary)
{
    /// <summary>One row with the value of <paramref name="response"/> for each mode.</summary>
    public ComplexBlock Row(Func<Complex, Complex> response) =>
        ComplexBlock.Of(Array.ConvertAll(Exponents, exponent => response(exponent)));
}
