namespace Qsvd.States;

/// <summary>A state that a circuit can start from.</summary>
internal interface IInputState
{
    long Dimension { get; }

    /// <summary>Takes a register named <c>target</c> from zero to this state.</summary>
    Circuit Preparation { get; }

    /// <summary>The most branches that the gate engine holds for the prepared state.</summary>
    double Branches { get; }
}
