namespace Qsvd;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, it gives unrelated streams for neighbouring seeds.</summary>
internal sealed class SeededRandom(int seed, int stream = 0)
{
    private ulong state = Mix((ulong)(uint)seed << 32 | (uint)stream);

    public ulong NextBits() => Mix(state += 0x9E3779B97F4A7C15);

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform in [0, <paramref name="bound"/>).</summary>
    public long NextIndex(long bound) => (long)Math.BigMul(NextBits(), (ulong)bound, out _);

    public double NextGaussian() => Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * double.CosPi(2 * NextDouble());

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        return bits ^ bits >> 31;
    }
}
