using Qsvd.Algorithms;
using Qsvd.Numerics;

namespace Qsvd.Simulation;

/// <summary>
/// A subspace that holds some kets through all the steps of a run. Its size follows the matrix's rank, and not the
/// number of steps.
/// </summary>
/// <param name="Basis">Orthonormal rows.</param>
/// <param name="Modes">One unit of evolution, in the coordinates of the basis.</param>
internal sealed record KrylovSpace(ComplexView Basis, Modes Modes)
{
    /// <summary>Whether the space is the whole space, and so serves every ket.</summary>
    public bool IsWhole => Basis.Rows == Basis.Columns;

    /// <summary>Each ket's weights on the modes.</summary>
    public ComplexBlock Weights(ComplexBlock kets, RunContext context) =>
        ComplexBlock.Multiply(ComplexBlock.Multiply(kets, Basis.Adjoint, context), Modes.In, context);

    /// <summary>The kets with these weights on the modes.</summary>
    public ComplexBlock Kets(ComplexView weights, RunContext context) =>
        ComplexBlock.Multiply(ComplexBlock.Multiply(weights, Modes.Out, context), Basis, context);
}
