using System.Globalization;

namespace Qsvd.Circuits.Export;

/// <summary>What the two exports share: the header, the order of statements, loops of any length, and indentation.</summary>
internal abstract class ProgramWriter(BlockCatalog catalog, TextWriter writer)
{
    // Fits a 32-bit integer, which is all that some readers give a loop or a repeat count.
    private const int LongestLoop = 1_000_000_000;
    private const int MaxCommentLength = 400;

    private int indent;

    protected BlockCatalog Catalog => catalog;

    protected static bool Heralds(Circuit block) => block.Tally[GateKind.Herald] > 0;

    protected static bool Resets(Circuit block) => block.Tally.Sum(GateKind.Herald, GateKind.Choose) > 0;

    /// <summary>The shortest text that reads back as the same double, as a floating-point literal of both languages.</summary>
    protected static string Literal(double value)
    {
        var parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var digits = parts[0].Contains('.', StringComparison.Ordinal) ? parts[0] : parts[0] + ".0";
        return parts.Length == 1 ? digits : $"{digits}e{parts[1].TrimStart('+')}";
    }

    /// <summary>A gate's controls and then its target.</summary>
    protected static IEnumerable<int> Operands(in Operation gate) =>
        new[] { gate.Control, gate.SecondControl, gate.Target }.Where(qubit => qubit != Operation.None);

    protected void WriteHeader(QubitNames names, params IEnumerable<string> languageNotes)
    {
        var (root, cost) = (catalog.Root, catalog.Root.Cost);
        Comment($"Written by Qsvd: {root.Name}");
        Comment(Invariant($"One run: {cost.Qubits} qubits, {cost.OracleCalls} oracle calls, {cost.Rotations} rotations, ") +
            Invariant($"{cost.UnitaryToffolis} Toffolis ({cost.Toffolis} if temporary ANDs are erased by measurement)."));
        var registers = names.Registers.Zip(root.Registers.Where(register => register.Qubits.Count > 0), (here, original) =>
            Invariant($"{here.Name}[{here.Qubits.Count}]") + (here.Name == original.Name ? "" : $" ({original.Name})"));
        Comment($"Registers: {string.Join(", ", registers)}.");
        Comment("Bit 0 of a register is its least significant. Work qubits start at zero.");
        foreach (var note in root.Notes.Concat(MeasurementNotes(names)).Concat(languageNotes))
        {
            Comment(note);
        }
    }

    /// <summary>Runs <paramref name="body"/> as often as asked, in nested loops: 2·10⁹ + 5 is 2 × 10⁹ times and then 5.</summary>
    protected void Repeat(BigInteger times, Action body, int level = 0)
    {
        if (times > LongestLoop)
        {
            var (rounds, rest) = BigInteger.DivRem(times, LongestLoop);
            Loop(LongestLoop, level, () => Repeat(rounds, body, level + 1));
            Repeat(rest, body, level);
        }
        else if (times > 1)
        {
            Loop((int)times, level, body);
        }
        else if (times.IsOne)
        {
            body();
        }
    }

    protected abstract void Loop(int times, int level, Action body);

    protected void Braces(string opening, Action body)
    {
        Line(opening + " {");
        indent++;
        body();
        indent--;
        Line("}");
    }

    protected void Comment(string text) => Line("// " + PlainText.Short(text, MaxCommentLength));

    // The same bytes on every platform.
    protected void Line(string text = "")
    {
        for (var i = 0; i < indent && text.Length > 0; i++)
        {
            writer.Write("    ");
        }

        writer.Write(text);
        writer.Write('\n');
    }

    private IEnumerable<string> MeasurementNotes(QubitNames names)
    {
        var tally = catalog.Root.Tally;
        yield return Heralds(catalog.Root)
            ? "Keep a run only if `succeeded` is true: every measurement marked as a herald has then read zero."
            : "No measurement heralds success: every run counts.";
        if (tally[GateKind.Discard] > 0)
        {
            yield return "Qubits marked as discarded are reset unread, which leaves the others in a mixed state.";
        }

        if (tally[GateKind.Choose] > 0)
        {
            yield return "Qubits marked as a choice are reset, and any result serves. Qsvd's engines follow the one of all zeros.";
        }

        if (catalog.Outcome() is [var lowest, ..] outcome)
        {
            yield return Invariant($"`outcome` is the result: {outcome.Length} bits, the least significant first, ") +
                $"read at the end from {names.Element(lowest)} on.";
        }
    }
}
