namespace Qsvd.States;

/// <summary>A state that a circuit can start from.</summary>
internal interface IInputState
{
    long Dimension { get; }

    /// <summary>Takes a register named <c>target</c> from zero to this state.</summary>
    Circuit Preparation { get; }
}
