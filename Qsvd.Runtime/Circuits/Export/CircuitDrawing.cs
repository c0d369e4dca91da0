namespace Qsvd.Circuits.Export;

/// <summary>Draws a circuit with its registers as wires that run downwards, so that long names and many blocks fit.</summary>
internal sealed class CircuitDrawing
{
    private const int MaxRows = 500;
    private const int MaxNameLength = 80;

    // A larger block is drawn closed, as opening it would write out a deferred circuit.
    private const long MaxGatesToOpen = 100_000;

    private readonly List<NamedRegister> registers;
    private readonly List<string> lines = [];
    private readonly int spacing;

    private CircuitDrawing(Circuit circuit)
    {
        registers = [.. circuit.Registers.Where(register => register.Qubits.Count > 0)];
        var titles = registers.ConvertAll(register => Invariant($"{register.Name}[{register.Qubits.Count}]"));
        spacing = titles.Max(title => title.Length) + 1;
        lines.Add(string.Concat(titles.Select(title => title.PadRight(spacing))) + PlainText.Short(circuit.Name, MaxNameLength));
    }

    public static string Of(Circuit circuit, int depth)
    {
        var drawing = new CircuitDrawing(circuit);
        drawing.Open(new(circuit, IsInverse: false, Repeats: 1), [.. Enumerable.Range(0, circuit.Width)], depth, "");
        return string.Join('\n', drawing.lines);
    }

    private static string Gates(long count) => count == 1 ? "1 gate" : $"{Figures.Count(count)} gates";

    private void Open(BlockCall call, int[] map, int depth, string indent)
    {
        var block = call.Block;
        if (block.OwnGates > MaxGatesToOpen)
        {
            Row(map, '■', indent + Gates(block.OwnGates) + (block.Calls.Count > 0 ? " and some blocks" : ""));
            return;
        }

        var gates = new List<Operation>();
        var operations = call.IsInverse ? Enumerable.Reverse(block.Operations).Select(step => step.Inverse()) : block.Operations;
        foreach (var operation in operations.Select(operation => operation.On(map)).TakeWhile(_ => lines.Count <= MaxRows))
        {
            if (operation.Qubits is null)
            {
                gates.Add(operation);
                continue;
            }

            FlushGates();
            if (operation.Call is not { } inner)
            {
                Row(operation.Qubits, 'M', indent + Meaning(operation.Kind));
                continue;
            }

            Row(operation.Qubits, '■', indent + (inner.IsInverse ? "undo " : "") + PlainText.Short(inner.Block.Name, MaxNameLength)
                + (inner.Repeats > 1 ? $", {Figures.Count(inner.Repeats)} times" : ""));
            if (depth > 1)
            {
                Open(inner, operation.Qubits, depth - 1, indent + "  ");
            }
        }

        FlushGates();

        void FlushGates()
        {
            if (gates.Count > 0)
            {
                Row([.. gates.SelectMany(gate => gate.Touched())], '•', indent + Gates(gates.Count));
                gates.Clear();
            }
        }
    }

    private static string Meaning(GateKind measurement) => measurement switch
    {
        GateKind.Herald => "herald: must read zero",
        GateKind.Discard => "discard",
        GateKind.Choose => "choose: any result serves",
        _ => "measure the outcome",
    };

    private void Row(int[] qubits, char mark, string label)
    {
        if (lines.Count == MaxRows)
        {
            lines.Add(Invariant($"... cut at {MaxRows} lines; Breakdown sums up the whole circuit."));
        }

        if (lines.Count > MaxRows)
        {
            return;
        }

        var touched = qubits.ToHashSet();
        var used = registers.ConvertAll(register => register.Qubits.Any(touched.Contains));
        var (first, last) = (used.IndexOf(true), used.LastIndexOf(true));
        lines.Add(string.Concat(used.Select(Wire)) + label);

        string Wire(bool isUsed, int wire)
        {
            var isLinked = wire >= first && wire < last;
            return (isUsed ? mark : isLinked ? '┼' : '│') + new string(isLinked ? '─' : ' ', spacing - 1);
        }
    }
}
