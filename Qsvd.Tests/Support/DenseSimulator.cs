using Qsvd.Circuits;

namespace Qsvd.Tests.Support;

/// <summary>The obvious simulator: all 2ⁿ amplitudes, one gate at a time, with heralds as projections.</summary>
internal static class DenseSimulator
{
    public static Complex[] Run(Circuit circuit, long input = 0)
    {
        var state = new Complex[1 << circuit.Width];
        state[input] = 1;
        foreach (var gate in circuit.Expand())
        {
            Apply(gate, state);
        }

        return state;
    }

    /// <summary>The circuit's matrix on its first qubits, with the others starting and ending at zero.</summary>
    public static ComplexMatrix Matrix(Circuit circuit)
    {
        var size = 1 << (circuit.Width - circuit.Work.Count);
        return ComplexMatrix.Build.DenseOfColumnArrays(Enumerable.Range(0, size).Select(input => Run(circuit, input)[..size]));
    }

    private static void Apply(Operation gate, Complex[] state)
    {
        for (var index = 0; index < state.Length; index++)
        {
            bool IsSet(int qubit) => qubit == Operation.None || (index >> qubit & 1) == 1;
            if (gate.Kind == GateKind.Herald)
            {
                state[index] *= gate.Qubits!.Any(IsSet) ? 0 : 1;
            }
            else if (gate.Kind == GateKind.GlobalPhase)
            {
                state[index] *= Complex.FromPolarCoordinates(1, gate.Angle);
            }
            else if (gate.Kind != GateKind.Measure && IsSet(gate.Control) && IsSet(gate.SecondControl) && !IsSet(gate.Target))
            {
                var (m, other) = (GateMatrix(gate), index | 1 << gate.Target);
                (state[index], state[other]) = (m.A * state[index] + m.B * state[other], m.C * state[index] + m.D * state[other]);
            }
        }
    }

    private static (Complex A, Complex B, Complex C, Complex D) GateMatrix(Operation gate)
    {
        var (sin, cos) = Math.SinCos(gate.Angle / 2);
        return gate.Kind switch
        {
            <= GateKind.Erase => (0, 1, 1, 0),
            GateKind.H or GateKind.ControlledH => (Math.Sqrt(0.5), Math.Sqrt(0.5), Math.Sqrt(0.5), -Math.Sqrt(0.5)),
            GateKind.Z or GateKind.ControlledZ => (1, 0, 0, -1),
            GateKind.Phase or GateKind.ControlledPhase => (1, 0, 0, Complex.FromPolarCoordinates(1, gate.Angle)),
            GateKind.Ry or GateKind.ControlledRy => (cos, -sin, sin, cos),
            GateKind.Rz or GateKind.ControlledRz => (new Complex(cos, -sin), 0, 0, new Complex(cos, sin)),
            _ => throw new NotSupportedException($"{gate.Kind} needs a density matrix."),
        };
    }
}
