using Qsvd.Arithmetic;
using Qsvd.Circuits;
using Qsvd.States;

namespace Qsvd.Algorithms;

/// <summary>
/// An odd function of the extended matrix, which carries a state from one half of its space to the other: estimate
/// phases, rotate a flag by the outcome, undo the estimation, and keep the runs in which everything else is back at zero.
/// </summary>
/// <param name="Estimation">The phase estimation.</param>
/// <param name="Rotation">The function of the outcome.</param>
/// <param name="Start">The state in the extended space.</param>
/// <param name="FirstIndex">Where the half that holds the result begins.</param>
/// <param name="Length">The dimension of that half.</param>
internal sealed record SpectralFilter(PhaseEstimation Estimation, OutcomeRotation Rotation, PureState Start, long FirstIndex, long Length)
{
    public Circuit Build(string name)
    {
        var builder = new CircuitBuilder(name);
        builder.Notes.Add("If every herald reads zero, target holds the result.");
        var target = builder.Declare("target", Estimation.Unit.Hamiltonian.IndexWidth);
        var phase = builder.Borrow(Estimation.Bits);
        var flag = builder.Borrow();
        builder.Call(Start.Preparation, target);
        Estimation.Unit.Hold(builder, held =>
        {
            builder.Call(Estimation.Forward, phase, target, held);
            builder.Call(Rotation.Build(), phase, [flag]);
            builder.Herald(flag);
            builder.Call(Estimation.Backward(), phase, target, held);
        });
        builder.Herald(phase);

        // Indices of the other half wrap around to Length or more.
        builder.AddConstant(-FirstIndex, target);
        builder.FlipIfLess(target, Length, flag);
        builder.X(flag);
        builder.Herald(flag);
        builder.Return([.. phase, flag]);
        return builder.Build();
    }
}
