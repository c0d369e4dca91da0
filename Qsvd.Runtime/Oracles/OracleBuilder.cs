using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using Qsvd.Arithmetic;
using Qsvd.Circuits;
using Qsvd.Oracles;

namespace Qsvd;

/// <summary>
/// The arithmetic blocks that generated code writes a circuit with. A block takes the source expression that names it and the
/// format of its result, and keeps the bits of the result that fall in that format. It is not meant to be used by hand.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Performance", "CA1822", Justification = "Generated code reaches every member through one short name.")]
[SuppressMessage("Naming", "CA1720", Justification = "Signed and Unsigned are what the formats are called.")]
public sealed partial class OracleBuilder
{
    private readonly CircuitBuilder circuit;
    private Register[]? entry;

    private OracleBuilder(OracleDefinition definition)
    {
        circuit = new($"{definition.Name} entry") { IsOracle = true };
        Row = new(Number.Of(circuit.Declare("row", Register.WidthFor(definition.Rows))), 0);
        Column = new(Number.Of(circuit.Declare("column", Register.WidthFor(definition.Columns))), 0);
    }

    /// <summary>The row index.</summary>
    public Word Row { get; }

    /// <summary>The column index.</summary>
    public Word Column { get; }

    /// <summary>Two's complement, where the lowest of the bits stands for 2^exponent.</summary>
    public Format Signed(int bits, int exponent) => new(bits, exponent, isSigned: true);

    /// <summary>No sign, and the lowest of the bits stands for 2^exponent.</summary>
    public Format Unsigned(int bits, int exponent) => new(bits, exponent, isSigned: false);

    /// <summary>The value exactly, in no qubits.</summary>
    public Word Constant(double value)
    {
        var (mantissa, exponent) = Split(value);
        return new(Number.Of(mantissa), exponent);
    }

    /// <summary>The bits of a · 2^power that fall in the format, in no gates.</summary>
    public Word Slice(Format format, Word a, int power = 0) => format.Of(a.At(format.Exponent - power));

    /// <summary>The complement of each of the word's bits, in no gates.</summary>
    public Word Not(Word a) => new((~a.Number).Slice(0, a.Number.Width, a.Number.IsSigned), a.Exponent);

    /// <summary>Ends the circuit: the entry's real part, then any imaginary part, in one signed format.</summary>
    public void Entry(params Word[] parts)
    {
        // The entry is read as plain qubits, so a constant or a complement gets one of its own.
        Bit[] others = [.. parts.SelectMany(part => part.Number.Bits).Where(bit => bit.IsConstant || bit.IsNegated).Distinct()];
        var unplain = new Word(new(others), 0);
        var copies = Block("entry", Unsigned(others.Length, 0), (builder, x) => Number.Of(builder.Copy(x[0].Number)), unplain);
        entry = [.. parts.Select(part => Register.Of([.. part.Number.Bits.Select(Plain)]))];

        int Plain(Bit bit) => (Array.IndexOf(others, bit) is >= 0 and var i ? copies.Number[i] : bit).Qubit;
    }

    internal static EntryCircuit Build(OracleDefinition definition)
    {
        var oracle = new OracleBuilder(definition);
        definition.Circuit(oracle);
        var parts = oracle.entry ?? throw new InvalidOperationException($"The circuit of {definition.Name} names no entry.");
        var (compute, numbers) = oracle.circuit.BuildKeeping("scratch");
        return new(compute, Renumbered(parts[0]), parts.Length > 1 ? Renumbered(parts[1]) : []);

        Register Renumbered(Register part) => [.. part.Select(qubit => numbers[qubit])];
    }

    /// <summary>value = mantissa · 2^exponent, with an odd mantissa unless it is zero.</summary>
    private static (BigInteger Mantissa, int Exponent) Split(double value)
    {
        var exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        var mantissa = (long)Math.ScaleB(value, -exponent);
        var zeros = value == 0 ? 0 : BitOperations.TrailingZeroCount(mantissa);
        return (mantissa >> zeros, exponent + zeros);
    }

    /// <summary>Writes a block as a circuit of its own, on the qubits of its operands and on new ones, and calls it.</summary>
    private Word Block(string source, Format format, Func<CircuitBuilder, Word[], Number> write, params Word[] operands)
    {
        var block = new CircuitBuilder(source);
        int[] inputs =
            [.. operands.SelectMany(word => word.Number.Bits).Where(bit => !bit.IsConstant).Select(bit => bit.Qubit).Distinct()];
        var inner = inputs.Zip(block.Declare("operands", inputs.Length)).ToDictionary();
        var result = format.Of(write(block, Array.ConvertAll(operands, word => word.On(qubit => inner[qubit]))));
        var (built, numbers) = block.BuildKeeping("results");
        Register outer = [.. inputs, .. circuit.Borrow(built["results"].Count)];
        circuit.Call(built, outer);
        return result.On(qubit => outer[numbers[qubit]]);
    }

    /// <summary>A fixed-point value in the circuit.</summary>
    public sealed class Word
    {
        internal Word(Number number, int exponent) => (Number, Exponent) = (number, exponent);

        internal Number Number { get; }

        internal int Exponent { get; }

        /// <summary>The value in units of 2^exponent, rounded down.</summary>
        internal Number At(int exponent) => Number << (Exponent - exponent);

        internal Word On(Func<int, int> qubits)
        {
            var bits = Array.ConvertAll(Number.Bits, bit => bit.IsConstant ? bit : bit with { Qubit = qubits(bit.Qubit) });
            return new(Number with { Bits = bits }, Exponent);
        }
    }

    /// <summary>The width, scale and sign of a word.</summary>
    public sealed class Format
    {
        internal Format(int bits, int exponent, bool isSigned) => (Bits, Exponent, IsSigned) = (bits, exponent, isSigned);

        internal int Bits { get; }

        internal int Exponent { get; }

        internal bool IsSigned { get; }

        internal Word Of(Number number) => new(number.Slice(0, Bits, IsSigned), Exponent);
    }
}
