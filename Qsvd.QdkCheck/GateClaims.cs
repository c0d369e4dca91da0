using Qsvd.Branches;
using Qsvd.Circuits;
using Qsvd.Numerics;

namespace Qsvd.QdkCheck;

/// <summary>Every gate, at angles that the languages could mistake, under names that could break a program.</summary>
internal static class GateClaims
{
    public static void AddTo(ClaimFolder claims)
    {
        var builder = new CircuitBuilder("every gate");
        var qubits = builder.Declare("t", 3);
        builder.Repeat(2, Rotations("x < y && \"π\" */\nreset t;", [-0.5, 4, -7, Math.Tau, 13]), qubits);
        builder.CallInverse(Rotations("x < y && \"π\" */\nreset t;", [0.3, -Math.PI]), qubits);

        // Together these turn by ten times the tolerance in Q#.
        var tiny = new CircuitBuilder("a tiny turn");
        tiny.Rz(2e-12, tiny.Declare("in", 1)[0]);
        builder.Repeat(20_000, tiny.Build(), qubits[..1]);

        var circuit = builder.Build();
        var state = GateProgram.Simulate(circuit, 8, new RunContext());
        var claim = Claim.State(circuit, ["t"], state.Read(qubits).Select((value, i) => (new[] { (long)value }, state.Amplitudes[i])));
        claims.Add("gates", circuit, claim);
        claims.Add("gates", ClaimFolder.OpenQasm, circuit, claim with { Damage = ["inv @ cry(0.5)", "cry(-0.5)"] });
        claims.Add("gates", ClaimFolder.QSharp, circuit, claim with { Damage = ["Exp([], 0.3, []);", ""] });
        claims.Add("gates", ClaimFolder.QSharp, circuit, claim with { Damage = ["Rz(2.0e-12", "Rz(0.0"] });
    }

    private static Circuit Rotations(string name, double[] angles)
    {
        var builder = new CircuitBuilder(name);
        var q = builder.Declare("gate", 3);
        foreach (var (turn, angle) in angles.Index())
        {
            int a = q[turn % 3], b = q[(turn + 1) % 3], c = q[(turn + 2) % 3], both = builder.Borrow();
            builder.H(a);
            builder.H(b, a);
            builder.Ry(angle, c);
            builder.Ry(angle, a, c);
            builder.Rz(angle, b);
            builder.Rz(angle, c, b);
            builder.Phase(angle, a);
            builder.Phase(angle, b, c);
            builder.GlobalPhase(angle);
            builder.X(a);
            builder.Cnot(a, b);
            builder.Toffoli(a, b, c);
            builder.Z(b);
            builder.Within(() => builder.And(b, c, both), () => builder.Z(a, both));
            builder.Return(both);
        }

        return builder.Build();
    }
}
