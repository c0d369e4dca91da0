using Qsvd.Circuits;
using Qsvd.Numerics;

namespace Qsvd.Branches;

/// <summary>A circuit of X, CNOT and Toffoli gates, flattened so that it runs on a tile of inputs at once.</summary>
internal sealed class ClassicalProgram
{
    private readonly PackedGate[] gates;
    private readonly Lazy<(int After, int Qubit)[]> mustBeZero;

    public ClassicalProgram(Circuit circuit)
    {
        if (!circuit.Tally.IsClassical)
        {
            throw new InvalidOperationException($"'{circuit.Name}' has gates that are not classical.");
        }

        Circuit = circuit;
        gates = [.. circuit.Expand().Select(gate => BitTile.Pack(gate))];
        mustBeZero = new(() => [.. Promises(circuit)]);
    }

    public Circuit Circuit { get; }

    public void Run(BitTile tile, int branches = BitTile.Branches) => tile.Apply(gates, branches);

    /// <summary>Runs, and tells whether every temporary AND held and every work qubit ended at zero.</summary>
    public bool RunChecked(BitTile tile, int branches = BitTile.Branches)
    {
        var (done, clean) = (0, true);
        foreach (var (after, qubit) in mustBeZero.Value)
        {
            tile.Apply(gates.AsSpan(done, after - done), branches);
            done = after;
            clean &= IsZero(tile[qubit], branches);
        }

        tile.Apply(gates.AsSpan(done), branches);
        return clean;
    }

    private static bool IsZero(Span<ulong> column, int branches) =>
        !column[..(branches / 64)].ContainsAnyExcept(0UL) && (branches % 64 == 0 || column[branches / 64] << (64 - branches % 64) == 0);

    private static IEnumerable<(int After, int Qubit)> Promises(Circuit circuit)
    {
        var count = 0;
        foreach (var gate in circuit.Expand())
        {
            if (gate.Kind is GateKind.And or GateKind.Erase)
            {
                yield return (gate.Kind == GateKind.And ? count : count + 1, gate.Target);
            }

            count++;
        }

        foreach (var qubit in circuit.Work)
        {
            yield return (count, qubit);
        }
    }
}
