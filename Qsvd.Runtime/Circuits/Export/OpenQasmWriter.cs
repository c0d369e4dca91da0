namespace Qsvd.Circuits.Export;

/// <summary>
/// Writes OpenQASM 3. A unitary block is a <c>gate</c>, so that <c>inv @</c> applies to it; one that measures is a
/// <c>def</c>, which returns whether its heralds succeeded; the root's operations are the program's own statements.
/// </summary>
internal sealed class OpenQasmWriter(BlockCatalog catalog, TextWriter writer) : ProgramWriter(catalog, writer)
{
    // A fixed-point angle of 53 bits is off by at most half of 2π/2^53.
    private const double AngleRounding = Math.PI / (1L << 53);
    private const double NegligibleRounding = 1e-9;

    public void Write()
    {
        var (root, names) = (Catalog.Root, new QubitNames(Catalog.Root));
        WriteHeader(names, RoundingWarning());
        Line("OPENQASM 3.0;");
        Line("include \"stdgates.inc\";");
        foreach (var block in Catalog.Blocks)
        {
            WriteBlock(block);
        }

        Line();
        names.Registers.ForEach(register => Line(Invariant($"qubit[{register.Qubits.Count}] {register.Name};")));
        if (Heralds(root))
        {
            Line("output bool succeeded;");
        }

        var outcome = Catalog.Outcome();
        if (outcome.Length > 0)
        {
            Line(Invariant($"output bit[{outcome.Length}] outcome;"));
        }

        Line();
        Comment("The circuit starts here.");
        WriteBody(root, names.Element, "succeeded = true;");
        foreach (var (bit, qubit) in outcome.Index())
        {
            Line(Invariant($"outcome[{bit}] = measure {names.Element(qubit)};"));
        }
    }

    protected override void Loop(int times, int level, Action body) => Braces(Invariant($"for int turn_{level} in [1:{times}]"), body);

    private static string GateName(GateKind kind) => kind switch
    {
        GateKind.X => "x",
        GateKind.Cnot => "cx",
        GateKind.Toffoli or GateKind.And or GateKind.Erase => "ccx",
        GateKind.H => "h",
        GateKind.ControlledH => "ch",
        GateKind.Z => "z",
        GateKind.ControlledZ => "cz",
        GateKind.Phase => "p",
        GateKind.ControlledPhase => "cp",
        GateKind.Ry => "ry",
        GateKind.ControlledRy => "cry",
        GateKind.Rz => "rz",
        GateKind.ControlledRz => "crz",
        GateKind.GlobalPhase => "gphase",
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "Not a gate."),
    };

    private IEnumerable<string> RoundingWarning()
    {
        var drift = (double)Catalog.Root.Tally.Sum(GateKind.Phase, GateKind.GlobalPhase) * AngleRounding;
        if (drift > NegligibleRounding)
        {
            yield return "Angles are exact doubles here. A reader that rounds them to 53 bits of a turn, as the QDK does, may move " +
                $"the final state by up to {Figures.Number(Math.Min(drift, 2), 2)}. Q# keeps them as they are.";
        }
    }

    private void WriteBlock(Circuit block)
    {
        var names = new QubitNames(block);
        string[] parameters = [.. Enumerable.Range(0, block.Width).Select(q => Invariant($"{names[q].Register}_{names[q].Bit}"))];
        var returned = Heralds(block) ? " -> bool" : "";
        var signature = Resets(block)
            ? $"def {Catalog[block]}({string.Join(", ", parameters.Select(name => "qubit " + name))}){returned}"
            : $"gate {Catalog[block]} {string.Join(", ", parameters)}";
        Line();
        Comment(block.Name);
        Braces(signature, () =>
        {
            WriteBody(block, qubit => parameters[qubit], "bool succeeded = true;");
            if (Heralds(block))
            {
                Line("return succeeded;");
            }
        });
    }

    private void WriteBody(Circuit block, Func<int, string> name, string startHeralding)
    {
        if (Heralds(block))
        {
            Line(startHeralding);
            Line("bit reading;");
        }

        foreach (var operation in block.Operations)
        {
            if (operation.Call is { } call)
            {
                var statement = CallStatement(call, string.Join(", ", operation.Qubits!.Select(name)));
                Repeat(call.Repeats, () => Line(statement));
            }
            else if (!operation.IsMeasurement)
            {
                WriteGate(operation, name);
            }
            else if (operation.Kind != GateKind.Measure)
            {
                WriteReset(operation.Kind, operation.Qubits!.Select(name));
            }
        }
    }

    private string CallStatement(BlockCall call, string arguments) =>
        Heralds(call.Block) ? $"if (!{Catalog[call.Block]}({arguments})) {{ succeeded = false; }}"
        : Resets(call.Block) ? $"{Catalog[call.Block]}({arguments});"
        : $"{(call.IsInverse ? "inv @ " : "")}{Catalog[call.Block]} {arguments};";

    private void WriteReset(GateKind kind, IEnumerable<string> qubits)
    {
        Comment(kind switch { GateKind.Herald => "herald", GateKind.Discard => "discarded", _ => "choice" });
        foreach (var qubit in qubits)
        {
            var test = kind == GateKind.Herald ? $"reading = measure {qubit}; if (reading) {{ succeeded = false; }} " : "";
            Line($"{test}reset {qubit};");
        }
    }

    // An OpenQASM angle wraps at 2π, where Ry and Rz change sign. So each is written from 0 to π, under inv @ if negative.
    private void WriteGate(in Operation gate, Func<int, string> name)
    {
        var operands = string.Concat(Operands(gate).Select((qubit, i) => (i == 0 ? " " : ", ") + name(qubit)));
        if (gate.Kind < GateKind.Phase)
        {
            Line($"{GateName(gate.Kind)}{operands};");
            return;
        }

        var angle = gate.Angle;
        if (Math.Abs(angle) > Math.PI)
        {
            var (sin, cos) = Math.SinCos(angle / 2);
            angle = 2 * Math.Atan(sin / cos);
            if (cos < 0 && gate.Kind is >= GateKind.Ry and <= GateKind.ControlledRz)
            {
                Line(gate.Control == Operation.None ? "gphase(pi);" : $"z {name(gate.Control)};");
            }
        }

        Line($"{(angle < 0 ? "inv @ " : "")}{GateName(gate.Kind)}({Literal(Math.Abs(angle))}){operands};");
    }
}
