using Qsvd.Arithmetic;
using Qsvd.Circuits;
using Qsvd.Entries;
using Qsvd.Numerics;
using Qsvd.States;

namespace Qsvd.Algorithms;

/// <summary>The state ρ of the index register that each step takes. The step then simulates A∘ρ.</summary>
/// <param name="Preparation">Prepares it on one register: the index, then any qubits that only the preparation needs.</param>
/// <param name="Scale">The simulated matrix over the matrix that the user sees: 1/N for the uniform superposition.</param>
/// <param name="Amplitude">Its amplitudes, if it is pure.</param>
/// <param name="Density">Its matrix, if the user gave one.</param>
internal sealed record Ancilla(Circuit Preparation, double Scale, Func<long, Complex>? Amplitude, MixedState? Density = null)
{
    public int Width => Preparation.Width - Preparation.Work.Count;

    public static Ancilla For(EntrySource entries, Superposition superposition) =>
        superposition == Superposition.Balanced && entries is ExtendedEntries { Block: var block }
            ? Balanced(block.Rows, block.Columns)
            : Of(PureState.Uniform(entries.Rows)) with { Scale = 1.0 / entries.Rows };

    public static Ancilla Of(PureState state) => new(state.Preparation, 1, index => state[index]);

    public static Ancilla Of(MixedState state) => new(state.Preparation, 1, null, state);

    public ComplexBlock Amplitudes(long dimension) => ComplexBlock.Of(1, (int)dimension, (_, index) => Amplitude!(index));

    private static Ancilla Balanced(long rows, long columns)
    {
        var builder = new CircuitBuilder("prepare the balanced superposition");
        var index = builder.Declare("target", Register.WidthFor(rows + columns));

        // Not a work qubit: undoing the preparation on any other state leaves it set, and the herald must see that.
        var half = builder.Declare("half", 1);
        builder.H(half[0]);
        builder.Call(PureState.Uniform(columns).Embedded(rows, rows + columns).Preparation.Controlled, half, index);
        builder.X(half[0]);
        builder.Call(PureState.Uniform(rows).Preparation.Controlled, half, index[..Register.WidthFor(rows)]);
        builder.FlipIfLess(index, rows, half[0]);
        return new(builder.Build(), 0.5 / Math.Sqrt((double)rows * columns), j => Math.Sqrt(0.5 / (j < rows ? rows : columns)));
    }
}
