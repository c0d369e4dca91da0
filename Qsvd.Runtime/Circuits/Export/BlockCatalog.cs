using System.Text.RegularExpressions;
using Qsvd.Numerics;

namespace Qsvd.Circuits.Export;

/// <summary>The distinct blocks of a circuit, each after those that it calls, and each with an identifier of its own.</summary>
internal sealed partial class BlockCatalog
{
    private const int MaxHintLength = 32;
    private const long MaxGatesInString = 1 << 24;

    // An operation and the list that it grew in, then a line of UTF-16 and its copy.
    private const int BytesPerGate = 150, BytesPerLine = 150;

    private readonly Dictionary<Circuit, string> identifiers = [];
    private readonly List<Circuit> blocks = [];

    public BlockCatalog(Circuit root, bool asString = false)
    {
        Root = root;
        CheckSize(root, asString);
        AddCallees(root);
    }

    public Circuit Root { get; }

    /// <summary>All blocks but the root.</summary>
    public IReadOnlyList<Circuit> Blocks => blocks;

    public string this[Circuit block] => identifiers[block];

    /// <summary>The qubits that the root reads as its result, the least significant first.</summary>
    public int[] Outcome() => [.. Measured(Root)];

    private static IEnumerable<int> Measured(Circuit circuit) => circuit.Tally[GateKind.Measure].IsZero ? [] :
        circuit.Operations.SelectMany(operation => operation switch
        {
            { Kind: GateKind.Measure } => operation.Qubits!,
            { Call: { } call } => Measured(call.Block).Select(qubit => operation.Qubits![qubit]),
            _ => [],
        });

    // Before any deferred block is written out.
    private static void CheckSize(Circuit root, bool asString)
    {
        var (seen, waiting, gates) = (new HashSet<Circuit>(), new Stack<Circuit>([root]), 0L);
        while (waiting.TryPop(out var block))
        {
            gates += block.OwnGates;
            block.Calls.Select(call => call.Block).Where(seen.Add).ToList().ForEach(waiting.Push);
        }

        var listed = $"{PlainText.OneLine(root.Name)} lists {Figures.Count(gates)} gates";
        if (asString && gates > MaxGatesInString)
        {
            throw new LimitExceededException($"{listed}, over the limit of 2^24 for one string. Pass a TextWriter, or call Save.");
        }

        new RunContext().RequireMemory(gates * (BytesPerGate + (asString ? BytesPerLine : 0)), $"{listed}, and exporting them",
            (asString ? "Pass a TextWriter, export" : "Export") + " a smaller circuit, or use Cost and Breakdown.");
    }

    [GeneratedRegex("[A-Za-z0-9]+")]
    private static partial Regex Words();

    private void AddCallees(Circuit circuit)
    {
        foreach (var operation in circuit.Operations)
        {
            if (operation.Call is { Block: var block } && !identifiers.ContainsKey(block))
            {
                AddCallees(block);
                blocks.Add(block);

                // The number makes it unique and no keyword, whatever the name holds.
                var hint = string.Concat(Words().Matches(block.Name).Take(MaxHintLength).Select(word => "_" + word.Value));
                identifiers[block] = Invariant($"block{blocks.Count}{hint[..Math.Min(hint.Length, MaxHintLength)].TrimEnd('_')}");
            }
        }
    }
}
