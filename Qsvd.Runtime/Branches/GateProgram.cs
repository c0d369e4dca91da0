using Qsvd.Circuits;
using Qsvd.Numerics;

namespace Qsvd.Branches;

/// <summary>A circuit made ready to run: classical gates packed into runs, and repeated blocks kept as loops.</summary>
internal sealed class GateProgram
{
    public const double MaxGateBranches = 1e13;
    public const string WayOut = "Use Engine.Structured, which gives the same result, or set small Steps, Bits and StepsPerUnit by hand.";

    // A gate takes as long on one branch as on a whole vector of them.
    private const double FewestBranches = 512;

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

    /// <summary>Refuses a circuit that is too much work or memory on this many branches.</summary>
    public static void RequireFeasible(Circuit circuit, double branches, RunContext context)
    {
        var (gates, counted) = ((double)circuit.Tally.Total, Math.Max(branches, FewestBranches));
        if (gates * counted > MaxGateBranches)
        {
            throw new LimitExceededException(
                $"{Figures.Count(circuit.Tally.Total)} gates on up to {Figures.Number(counted)} branches are over the gate engine's limit " +
                $"of 1e13 gates × branches. {WayOut}");
        }

        context.RequireMemory(branches * (circuit.Width / 8.0 + 16), "Running gate by gate", WayOut);
    }

    public static SparseState Simulate(Circuit circuit, double branches, RunContext context)
    {
        RequireFeasible(circuit, branches, context);
        context.Expect(2 * (double)circuit.Tally.Total);
        var state = new SparseState(circuit.Width, context);
        Of(circuit).Run(state, context);
        return state.WeightOutsideZero(circuit.Work) < 1e-20
            ? state
            : throw new InvalidOperationException($"'{circuit.Name}' left a work qubit set.");
    }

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

    private void Compile(
        Circuit circuit, int[] map, bool inverse, List<PackedGate> run, Dictionary<(Circuit, bool, string), GateProgram> compiled)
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
                var body = compiled.GetValueOrDefault(key)
                    ?? (compiled[key] = new(call.Block, operation.Qubits!, call.IsInverse, compiled));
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
