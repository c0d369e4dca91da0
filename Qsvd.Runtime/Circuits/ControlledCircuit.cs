namespace Qsvd.Circuits;

/// <summary>Adds a control to a unitary circuit. In V·U·V† only U gets it, so an oracle is never controlled.</summary>
internal static class ControlledCircuit
{
    public static Circuit Of(Circuit circuit)
    {
        var builder = new CircuitBuilder("controlled " + circuit.Name) { IsOracle = circuit.IsOracle };
        var control = builder.Declare("control", 1)[0];
        foreach (var register in circuit.Registers.SkipLast(1))
        {
            builder.Declare(register.Name, register.Qubits.Count);
        }

        // The circuit's own work qubits keep their places; the control's helpers come after them.
        var work = builder.Borrow(circuit.Work.Count);
        int[] shifted = [.. Enumerable.Range(1, circuit.Width)];
        foreach (var operation in circuit.Operations)
        {
            Append(builder, control, operation.On(shifted));
        }

        builder.Return(work);
        return builder.Build();
    }

    private static void Append(CircuitBuilder builder, int control, Operation operation)
    {
        if (operation.IsMeasurement)
        {
            throw new InvalidOperationException("A circuit that measures cannot be controlled.");
        }

        if (operation.IsConjugating)
        {
            builder.Append(operation);
        }
        else if (operation.Call is { } call)
        {
            var block = call.Block.Controlled;
            var helpers = builder.Borrow(block.Width - call.Block.Width - 1);
            builder.Append(operation with { Call = call with { Block = block }, Qubits = [control, .. operation.Qubits!, .. helpers] });
            builder.Return(helpers);
        }
        else if (operation.Kind == GateKind.GlobalPhase)
        {
            builder.Phase(operation.Angle, control);
        }
        else if (operation.Kind == GateKind.Cnot)
        {
            builder.Toffoli(control, operation.Control, operation.Target);
        }
        else if (operation.Control == Operation.None)
        {
            builder.Append(operation with { Kind = operation.Kind + 1, Control = control });
        }
        else
        {
            var both = builder.Borrow();
            builder.Within(() => builder.And(control, operation.Control, both), () => builder.Append(operation with { Control = both }));
            builder.Return(both);
        }
    }
}
