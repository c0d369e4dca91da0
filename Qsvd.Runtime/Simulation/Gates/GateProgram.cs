using Qsvd.Circuits;

namespace Qsvd.Simulation;

/// <summary>A circuit made ready to run: classical gates packed into runs, and repeated blocks kept as loops.</summary>
internal sealed class GateProgram
{
    // A block with fewer gates is copied into its caller, so that classical runs stay long.
    private const int InlinedGates = 4096;

    private readonly List<Instruction> instructions = [];

    private GateProgram(Circuit circuit, int[] map, bool inverse, Dictionary<(Circuit, bool, string), GateProgram> compiled)
    {
        var run = new List<PackedGate>();
        Compile(circuit, map, inverse, run, compiled);
        Flush(run);
    }

    public static GateProgram Of(Circuit circuit) => new(circuit, [.. Enumerable.Range(0, circuit.Width)], inverse: false, []);

    public void Run(SparseState state, RunContext context)
    {
        foreach (var (gates, gate, body, repeats) in instructions)
        {
            if (gates is not null)
            {
                state.Apply(gates);
            }
            else if (body is null)
            {
                state.Apply(gate);
            }

            for (var i = 0L; i < repeats && state.Count > 0; i++)
            {
                body!.Run(state, context);
            }

            context.Advance(gates?.Length ?? (body is null ? 1 : 0));
        }
    }

    private void Compile(Circuit circuit, int[] map, bool inverse, List<PackedGate> run, Dictionary<(Circuit, bool, string), GateProgram> compiled)
    {
        var operations = circuit.Operations;
        for (var i = 0; i < operations.Length; i++)
        {
            var operation = (inverse ? operations[^(i + 1)].Inverse() : operations[i]).On(map);
            if (operation.IsClassical)
            {
                run.Add(BitTile.Pack(operation));
            }
            else if (operation.Call is not { } call)
            {
                Flush(run);
                instructions.Add(new(null, operation, null, 0));
            }
            else if (call.Repeats.IsOne && call.Block.Tally.Total < InlinedGates)
            {
                Compile(call.Block, operation.Qubits!, call.IsInverse, run, compiled);
            }
            else
            {
                Flush(run);
                var key = (call.Block, call.IsInverse, string.Join(',', operation.Qubits!));
                var body = compiled.GetValueOrDefault(key) ?? (compiled[key] = new(call.Block, operation.Qubits!, call.IsInverse, compiled));
                instructions.Add(new(null, default, body, (long)call.Repeats));
            }
        }
    }

    private void Flush(List<PackedGate> run)
    {
        if (run.Count > 0)
        {
            instructions.Add(new([.. run], default, null, 0));
            run.Clear();
        }
    }

    /// <summary>A run of classical gates, one other gate, or a loop.</summary>
    private readonly record struct Instruction(PackedGate[]? Gates, Operation Gate, GateProgram? Body, long Repeats);
}
