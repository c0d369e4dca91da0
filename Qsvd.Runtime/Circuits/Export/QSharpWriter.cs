namespace Qsvd.Circuits.Export;

/// <summary>
/// Writes Q#. Each block is an operation on its registers, the root is <c>Run</c>, and an operation that holds heralds
/// returns whether they succeeded.
/// </summary>
internal sealed class QSharpWriter(BlockCatalog catalog, TextWriter writer, bool eraseByMeasurement) : ProgramWriter(catalog, writer)
{
    // A longer sum of slices is less clear than a list, and nests deeply enough to trouble the compiler.
    private const int MaxSlices = 6;

    public void Write()
    {
        var names = new QubitNames(Catalog.Root);
        WriteHeader(names, Notes());
        WriteMain(names);
        WriteOperation(Catalog.Root, "Run");
        foreach (var block in Catalog.Blocks.Reverse())
        {
            WriteOperation(block, Catalog[block]);
        }

        WriteHelpers();
    }

    protected override void Loop(int times, int level, Action body) =>
        Braces(Invariant($"within {{ Std.ResourceEstimation.RepeatEstimates({times}); }} apply"),
            () => Braces(Invariant($"for _ in 1..Turns({times})"), body));

    private static string Slices(ReadOnlySpan<int> qubits, QubitNames names)
    {
        var slices = new List<string>();
        for (int start = 0, end = 1; start < qubits.Length; start = end++)
        {
            var (register, first) = names[qubits[start]];
            while (end < qubits.Length && names[qubits[end]] == (register, first + end - start))
            {
                end++;
            }

            var isWhole = names.Registers.Exists(named => named.Name == register && named.Qubits.Count == end - start);
            slices.Add(isWhole ? register
                : end - start == 1 ? $"[{names.Element(qubits[start])}]"
                : Invariant($"{register}[{first}..{first + end - start - 1}]"));
        }

        return slices.Count <= MaxSlices
            ? string.Join(" + ", slices)
            : $"[{string.Join(", ", qubits.ToArray().Select(names.Element))}]";
    }

    private IEnumerable<string> Notes()
    {
        if (eraseByMeasurement)
        {
            yield return "Temporary ANDs are written as AND, whose adjoint erases them by measurement.";
        }

        if (Catalog.Root.Tally.Total > uint.MaxValue)
        {
            yield return "Over 2^32 gates run here. The resource estimator in npm's qsharp-lang 1.32 wraps such counts.";
        }
    }

    private void WriteMain(QubitNames names)
    {
        var (root, outcome) = (Catalog.Root, Catalog.Outcome());
        var results = names.Registers
            .Where(register => register.Name != Circuit.WorkRegister && !register.Qubits.Any(outcome.Contains))
            .Select(register => (register.Name, Type: "Result[]", Value: $"MResetEachZ({register.Name})")).ToList();
        if (outcome.Length > 0)
        {
            results.Insert(0, ("outcome", "Result[]", $"MResetEachZ({Slices(outcome, names)})"));
        }

        if (Heralds(root))
        {
            results.Insert(0, ("succeeded", "Bool", "succeeded"));
        }

        Line();
        Comment($"Runs the circuit from all zeros and returns ({string.Join(", ", results.Select(result => result.Name))}).");
        Braces($"operation Main() : ({string.Join(", ", results.Select(result => result.Type))})", () =>
        {
            var registers = names.Registers.ConvertAll(register => register.Name);
            names.Registers.ForEach(register => Line(Invariant($"use {register.Name} = Qubit[{register.Qubits.Count}];")));
            Line();
            Comment("The circuit starts here.");
            Line($"{(Heralds(root) ? "let succeeded = " : "")}Run({string.Join(", ", registers)});");
            Line($"let reading = ({string.Join(", ", results.Select(result => result.Value))});");
            if (names.Registers.Exists(register => register.Qubits.Any(outcome.Contains) && !register.Qubits.All(outcome.Contains)))
            {
                Line($"ResetAll({string.Join(" + ", registers)});");
            }

            Line("reading");
        });
    }

    private void WriteOperation(Circuit block, string identifier)
    {
        var names = new QubitNames(block);
        var parameters = string.Join(", ", names.Registers.Select(register => register.Name + " : Qubit[]"));
        Line();
        Comment(block.Name);
        Braces($"operation {identifier}({parameters}) : {(Heralds(block) ? "Bool" : Resets(block) ? "Unit" : "Unit is Adj")}", () =>
        {
            if (Heralds(block))
            {
                Line("mutable succeeded = true;");
            }

            foreach (var operation in block.Operations.Where(operation => operation.Kind != GateKind.Measure))
            {
                var statement = Statement(operation, names);
                Repeat(operation.Call?.Repeats ?? 1, () => Line(statement));
            }

            if (Heralds(block))
            {
                Line("succeeded");
            }
        });
    }

    private string Statement(Operation operation, QubitNames names)
    {
        if (operation.Call is not { Block: var block } call)
        {
            return operation.Kind switch
            {
                GateKind.Herald => $"set succeeded = Herald({Slices(operation.Qubits, names)}) and succeeded;",
                GateKind.Discard => $"ResetAll({Slices(operation.Qubits, names)}); // discarded",
                GateKind.Choose => $"ResetAll({Slices(operation.Qubits, names)}); // choice",
                _ => Gate(operation, names) + ";",
            };
        }

        var arguments = block.Registers.Where(register => register.Qubits.Count > 0)
            .Select(register => Slices([.. register.Qubits.Select(qubit => operation.Qubits![qubit])], names));
        var invocation = $"{(call.IsInverse ? "Adjoint " : "")}{Catalog[block]}({string.Join(", ", arguments)})";
        return Heralds(block) ? $"set succeeded = {invocation} and succeeded;" : invocation + ";";
    }

    private string Gate(Operation gate, QubitNames names)
    {
        var operands = string.Join(", ", Operands(gate).Select(names.Element));
        return gate.Kind switch
        {
            GateKind.X => $"X({operands})",
            GateKind.Cnot => $"CNOT({operands})",
            GateKind.And when eraseByMeasurement => $"AND({operands})",
            GateKind.Erase when eraseByMeasurement => $"Adjoint AND({operands})",
            GateKind.Toffoli or GateKind.And or GateKind.Erase => $"CCNOT({operands})",
            GateKind.H => $"H({operands})",
            GateKind.ControlledH => $"Controlled H([{names.Element(gate.Control)}], {names.Element(gate.Target)})",
            GateKind.Z => $"Z({operands})",
            GateKind.ControlledZ => $"CZ({operands})",
            GateKind.Phase or GateKind.ControlledPhase => Rotation("R1"),
            GateKind.Ry or GateKind.ControlledRy => Rotation("Ry"),
            GateKind.Rz or GateKind.ControlledRz => Rotation("Rz"),
            GateKind.GlobalPhase => $"Exp([], {Literal(gate.Angle)}, [])",
            _ => throw new ArgumentOutOfRangeException(nameof(gate), gate.Kind, "Not a gate."),
        };

        string Rotation(string name) => gate.Control == Operation.None
            ? $"{name}({Literal(gate.Angle)}, {operands})"
            : $"Controlled {name}([{names.Element(gate.Control)}], ({Literal(gate.Angle)}, {names.Element(gate.Target)}))";
    }

    private void WriteHelpers()
    {
        if (Heralds(Catalog.Root))
        {
            Line();
            Comment("A herald: measures and resets the qubits, and tells whether all read zero.");
            Braces("operation Herald(qubits : Qubit[]) : Bool",
                () => Line("Std.Arrays.All(result -> result == Zero, MResetEachZ(qubits))"));
        }

        if (Catalog.Blocks.Append(Catalog.Root).Any(block => block.Operations.Any(operation => operation.Call?.Repeats > 1)))
        {
            Line();
            Comment("A simulator runs every turn of a loop. The resource estimator runs one, and RepeatEstimates multiplies it.");
            Braces("function Turns(count : Int) : Int", () => Line("Std.ResourceEstimation.IsResourceEstimating() ? 1 | count"));
        }
    }
}
