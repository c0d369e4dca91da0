using Qsvd.Numerics;
using Qsvd.States;

namespace Qsvd;

/// <summary>A mixed state of unit trace. Pipelines take it through the paper's channel, which discards its ancillas.</summary>
/// <typeparam name="TSpace">Names the space that it belongs to.</typeparam>
public sealed class DensityState<TSpace>
{
    private ComplexMatrix? matrix;

    internal DensityState(MixedState state) => State = state;

    /// <summary>The number of rows and of columns.</summary>
    public long Dimension => State.Dimension;

    /// <summary>The density matrix. Changing it does not change the state.</summary>
    /// <exception cref="LimitExceededException">It does not fit in memory.</exception>
    public ComplexMatrix Matrix => matrix ??= State.Matrix(new RunContext()).ToMatrix();

    internal MixedState State { get; }

    /// <summary>The dimension, and the purity tr ρ².</summary>
    public override string ToString() => $"density state of dimension {Figures.Count(Dimension)}, purity {Figures.Number(State.Purity, 6)}";
}
