namespace Qsvd.Generators.Lowering;

/// <summary>A fixed-point word: its bits, the sign's included, of which the lowest stands for 2^Exponent.</summary>
internal readonly record struct Format(int Bits, int Exponent, bool IsSigned)
{
    public double Unit => Math.Pow(2, Exponent);
}
