namespace Qsvd;

/// <summary>The start state of the phase register, which sets how far an eigenvalue leaks into distant outcomes.</summary>
public enum Window
{
    /// <summary>The uniform superposition: the narrowest peak, and the most leakage.</summary>
    Rectangular,

    /// <summary>Amplitudes sin(π(x + ½)/2^Bits).</summary>
    Sine,

    /// <summary>The leading Fourier terms of a Kaiser window, whose leakage is exponentially small.</summary>
    Kaiser,
}
