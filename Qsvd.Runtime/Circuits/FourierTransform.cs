namespace Qsvd.Circuits;

/// <summary>|x⟩ → Σ_k e^(2πi·kx/2ⁿ)|k⟩/√2ⁿ, exactly, in n(n − 1)/2 controlled phases.</summary>
internal static class FourierTransform
{
    public static Circuit On(int width)
    {
        var builder = new CircuitBuilder("Fourier transform");
        var value = builder.Declare("value", width);
        for (var high = width - 1; high >= 0; high--)
        {
            builder.H(value[high]);
            for (var low = high - 1; low >= 0; low--)
            {
                builder.Phase(Math.ScaleB(Math.PI, low - high), value[high], value[low]);
            }
        }

        for (var bit = 0; bit < width / 2; bit++)
        {
            builder.Cnot(value[bit], value[^(bit + 1)]);
            builder.Cnot(value[^(bit + 1)], value[bit]);
            builder.Cnot(value[bit], value[^(bit + 1)]);
        }

        return builder.Build();
    }
}
