using Qsvd.Numerics;
using Qsvd.States;

namespace Qsvd;

/// <summary>A pure state of unit norm. Pipelines take it through their heralded variant.</summary>
/// <typeparam name="TSpace">Names the space that it belongs to.</typeparam>
public sealed class Ket<TSpace>
{
    private const int ShownAmplitudes = 6;

    private ComplexVector? amplitudes;

    internal Ket(PureState state) => State = state;

    /// <summary>The number of amplitudes.</summary>
    public long Dimension => State.Dimension;

    /// <summary>The amplitudes. Changing this vector does not change the state.</summary>
    /// <exception cref="LimitExceededException">They do not fit in memory.</exception>
    public ComplexVector Amplitudes => amplitudes ??= ComplexVector.Build.Dense(State.Amplitudes(new RunContext()));

    internal PureState State { get; }

    /// <summary>|ψ⟩⟨ψ|, which pipelines take through the paper's channel.</summary>
    public DensityState<TSpace> ToDensity() => new(new MixedState(State));

    /// <summary>The first amplitudes.</summary>
    public override string ToString()
    {
        var shown = Enumerable.Range(0, (int)Math.Min(Dimension, ShownAmplitudes))
            .Select(index => Figures.Number(WithoutNoise(State[index]), 4));
        return $"({string.Join(", ", shown)}{(Dimension > ShownAmplitudes ? $", … of {Figures.Count(Dimension)}" : "")})";
    }

    private static Complex WithoutNoise(Complex amplitude) => new(Math.Round(amplitude.Real, 11) + 0, Math.Round(amplitude.Imaginary, 11));
}
