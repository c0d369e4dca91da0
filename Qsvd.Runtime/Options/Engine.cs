namespace Qsvd;

/// <summary>The simulator that runs a plan.</summary>
public enum Engine
{
    /// <summary>By closed forms of the circuit's blocks. Its time does not grow with the number of steps.</summary>
    Structured,

    /// <summary>The plan's circuit, gate by gate. It suits small cases with the steps and bits set by hand.</summary>
    Gates,
}
