using Qsvd.Circuits;

namespace Qsvd;

/// <summary>What one run of a circuit takes, counted from its gates.</summary>
public sealed record Cost
{
    internal Cost(int qubits, GateTally tally)
    {
        Qubits = qubits;
        OracleCalls = tally.OracleCalls;
        Rotations = tally.Sum(GateKind.Phase, GateKind.ControlledRz);
        Toffolis = tally.Sum(GateKind.Toffoli, GateKind.And);
        UnitaryToffolis = tally.Sum(GateKind.Toffoli, GateKind.Erase);
    }

    /// <summary>The most qubits in use at once.</summary>
    public int Qubits { get; }

    /// <summary>Uses of the matrix oracle. Computing an entry and uncomputing it are one call each.</summary>
    public BigInteger OracleCalls { get; }

    /// <summary>Gates that take an angle, with or without a control.</summary>
    public BigInteger Rotations { get; }

    /// <summary>Toffoli gates, where a temporary AND is erased free, by measurement.</summary>
    public BigInteger Toffolis { get; }

    /// <summary>Toffoli gates, where erasing a temporary AND takes one too.</summary>
    public BigInteger UnitaryToffolis { get; }

    /// <summary>The counts on one line.</summary>
    public override string ToString() =>
        $"{Figures.Count(Qubits)} qubits, {Figures.Count(OracleCalls)} oracle calls, " +
        $"{Figures.Count(Toffolis)} Toffolis, {Figures.Count(Rotations)} rotations";
}
