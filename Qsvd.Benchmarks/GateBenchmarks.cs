using BenchmarkDotNet.Attributes;
using Qsvd.Branches;
using Qsvd.Circuits;
using Qsvd.Numerics;

namespace Qsvd.Benchmarks;

/// <summary>The gate engine on the two circuits that the QDK also runs. Neither side's compile time is counted.</summary>
public class GateBenchmarks
{
    private readonly GateProgram random = GateProgram.Of(RandomCircuit);
    private readonly GateProgram exponential = GateProgram.Of(ExponentialCircuit);

    /// <summary>20,000 CNOT and Toffoli gates on 200 qubits, after 12 Hadamards have made 4,096 branches.</summary>
    internal static Circuit RandomCircuit { get; } = BuildRandom();

    internal static Circuit ExponentialCircuit { get; } = BuildExponential(new());

    [Benchmark]
    public int RandomGates() => Run(random, RandomCircuit);

    [Benchmark]
    public int ExponentialGates() => Run(exponential, ExponentialCircuit);

    private static int Run(GateProgram program, Circuit circuit)
    {
        var context = new RunContext();
        var state = new SparseState(circuit.Width, context);
        program.Run(state, context);
        return state.Count;
    }

    private static Circuit BuildExponential(Kernels.Gauss16 a) =>
        a.PlanExponentiate(a.Domain.Uniform(), time: 0.01, new() { Steps = 10 }).Circuit;

    private static Circuit BuildRandom()
    {
        var (builder, random) = (new CircuitBuilder("random gates"), new Random(1));
        int[] qubits = [.. builder.Declare("bits", 200)];
        foreach (var qubit in qubits[..12])
        {
            builder.H(qubit);
        }

        for (var i = 0; i < 20_000; i++)
        {
            random.Shuffle(qubits);
            builder.Append(
                i % 2 == 0 ? new Operation(GateKind.Cnot, qubits[0], qubits[1]) : new(GateKind.Toffoli, qubits[0], qubits[1], qubits[2]));
        }

        return builder.Build();
    }
}
