namespace Qsvd.Pipelines;

/// <summary>Guards against normalising a state that no run delivers.</summary>
internal static class Heralds
{
    /// <summary>Under this probability, a state's amplitudes are mostly rounding.</summary>
    public const double Unresolved = 1e-20;

    public static double Checked(double successProbability) => successProbability > Unresolved
        ? Math.Min(successProbability, 1)
        : throw new InvalidOperationException(
            "The steps are so long that next to no run passes their heralds (under 1e-20). Take more steps, or leave their number unset.");
}
