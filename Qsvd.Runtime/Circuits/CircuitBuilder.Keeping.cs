namespace Qsvd.Circuits;

internal sealed partial class CircuitBuilder
{
    /// <summary>
    /// Ends a circuit that leaves values behind: the qubits that are still borrowed become a last register, which starts at zero.
    /// </summary>
    /// <returns>The circuit, and the number that each of this builder's qubits has in it.</returns>
    public (Circuit Circuit, int[] Numbers) BuildKeeping(string registerName)
    {
        var renumbered = new CircuitBuilder(name) { IsOracle = IsOracle };
        var numbers = new int[pool.Size];
        var next = 0;
        foreach (var qubit in Enumerable.Range(0, pool.Size).OrderBy(pool.IsFree))
        {
            numbers[qubit] = next++;
        }

        foreach (var register in registers)
        {
            renumbered.Declare(register.Name, register.Qubits.Count);
        }

        renumbered.Declare(registerName, pool.InUse - registerQubits);
        renumbered.Return(renumbered.Borrow(pool.Size - pool.InUse));
        foreach (var operation in operations)
        {
            renumbered.Append(operation.On(numbers));
        }

        return (renumbered.Build(), numbers);
    }
}
