namespace Qsvd.Circuits;

/// <summary>How often each kind of gate runs in a circuit with all its blocks expanded.</summary>
internal sealed class GateTally
{
    public const int Kinds = (int)GateKind.Call;

    private readonly BigInteger[] counts;

    private GateTally(BigInteger[] counts, BigInteger oracleCalls) => (this.counts, OracleCalls) = (counts, oracleCalls);

    public static GateTally Empty { get; } = new(new BigInteger[Kinds], 0);

    public BigInteger OracleCalls { get; }

    public BigInteger Total => Sum(GateKind.X, GateKind.Measure);

    public bool IsClassical => Sum(GateKind.H, GateKind.Measure).IsZero;

    public bool IsUnitary => Sum(GateKind.Herald, GateKind.Measure).IsZero;

    public BigInteger this[GateKind kind] => counts[(int)kind];

    public static GateTally Of(long[] counts) => new(Array.ConvertAll(counts, count => (BigInteger)count), 0);

    public GateTally Plus(GateTally other) =>
        new([.. counts.Zip(other.counts, (a, b) => a + b)], OracleCalls + other.OracleCalls);

    public GateTally Times(BigInteger factor) =>
        factor.IsOne ? this : new(Array.ConvertAll(counts, count => count * factor), OracleCalls * factor);

    public GateTally Inverse()
    {
        BigInteger[] swapped = [.. counts];
        (swapped[(int)GateKind.And], swapped[(int)GateKind.Erase]) = (this[GateKind.Erase], this[GateKind.And]);
        return new(swapped, OracleCalls);
    }

    public GateTally AsOneOracleCall() => new(counts, 1);

    /// <summary>The gates of all kinds from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public BigInteger Sum(GateKind first, GateKind last)
    {
        var sum = BigInteger.Zero;
        for (var kind = first; kind <= last; kind++)
        {
            sum += this[kind];
        }

        return sum;
    }
}
