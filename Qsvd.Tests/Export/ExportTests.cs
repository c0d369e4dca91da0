using System.Globalization;
using System.Text.RegularExpressions;
using Qsvd.Circuits;

namespace Qsvd.Tests.Export;

// What the programs mean is checked on the QDK, by .ci/qdk-check. These tests hold their form.
public sealed partial class ExportTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void OpenQasmKeepsBlocksLoopsAndMeasurements() => Assert.Equal("""
        // Written by Qsvd: sample
        // One run: 4 qubits, 0 oracle calls, 3 rotations, 6 Toffolis (3 if temporary ANDs are erased by measurement).
        // Registers: phaseQubits[1] (phase), state[2], work[1].
        // Bit 0 of a register is its least significant. Work qubits start at zero.
        // A note from the owner.
        // Keep a run only if `succeeded` is true: every measurement marked as a herald has then read zero.
        // `outcome` is the result: 1 bits, the least significant first, read at the end from phaseQubits[0] on.
        OPENQASM 3.0;
        include "stdgates.inc";

        // j < k
        gate block1_j_k pair_0, pair_1, work_0 {
            ccx pair_0, pair_1, work_0;
            inv @ p(0.5) work_0;
            ccx pair_0, pair_1, work_0;
        }

        // round
        def block2_round(qubit pair_0, qubit pair_1, qubit work_0) -> bool {
            bool succeeded = true;
            bit reading;
            inv @ block1_j_k pair_0, pair_1, work_0;
            // herald
            reading = measure pair_1; if (reading) { succeeded = false; } reset pair_1;
            return succeeded;
        }

        qubit[1] phaseQubits;
        qubit[2] state;
        qubit[1] work;
        output bool succeeded;
        output bit[1] outcome;

        // The circuit starts here.
        succeeded = true;
        bit reading;
        h phaseQubits[0];
        gphase(1.0e-17);
        for int turn_0 in [1:3] {
            if (!block2_round(state[0], state[1], work[0])) { succeeded = false; }
        }
        outcome[0] = measure phaseQubits[0];

        """, Sample().ToOpenQasm());

    [Fact]
    public void QSharpKeepsBlocksLoopsAndMeasurements()
    {
        var program = Sample().ToQSharp();
        Assert.Contains("""
            operation Run(phaseQubits : Qubit[], state : Qubit[], work : Qubit[]) : Bool {
                mutable succeeded = true;
                H(phaseQubits[0]);
                Exp([], 1.0e-17, []);
                within { Std.ResourceEstimation.RepeatEstimates(3); } apply {
                    for _ in 1..Turns(3) {
                        set succeeded = block2_round(state, work) and succeeded;
                    }
                }
                succeeded
            }
            """, program, StringComparison.Ordinal);
        Assert.Contains("operation Main() : (Bool, Result[], Result[]) {", program, StringComparison.Ordinal);
        Assert.Contains("Adjoint block1_j_k(pair, work);", program, StringComparison.Ordinal);
        Assert.DoesNotContain("AND(", program, StringComparison.Ordinal);
        Assert.Contains("Adjoint AND(pair[0], pair[1], work[0]);",
            Sample().ToQSharp(eraseByMeasurement: true), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("1000000000")]
    [InlineData("1000000001")]
    [InlineData("1000000000000")]
    [InlineData("9223372036854775808")]
    [InlineData("123456789012345678901234567890123456789")]
    public void LoopsOfAnyLengthAreSmallAndExact(string count)
    {
        var times = BigInteger.Parse(count, CultureInfo.InvariantCulture);
        var builder = new CircuitBuilder("long");
        builder.Repeat(times, Compare("step"), builder.Declare("pair", 2));
        var circuit = builder.Build();
        foreach (var program in new[] { circuit.ToOpenQasm(), circuit.ToQSharp() })
        {
            var (calls, open) = (BigInteger.Zero, new Stack<BigInteger>([1]));
            foreach (var line in program.Split('\n').Select(line => line.Trim()))
            {
                calls += line.StartsWith("block1_step", StringComparison.Ordinal) ? open.Peek() : 0;
                if (line.EndsWith('{'))
                {
                    var loop = LoopLength().Match(line);
                    open.Push(open.Peek() * (loop.Success ? int.Parse(loop.Groups[1].Value, CultureInfo.InvariantCulture) : 1));
                }
                else if (line == "}")
                {
                    open.Pop();
                }
            }

            Assert.Equal(times, calls);
            Assert.InRange(program.Length, 0, 4000);
        }
    }

    [Theory]
    [InlineData(-0.5, "inv @ cry(0.5) q[0], q[1];", "(-0.5, q[1])")]
    [InlineData(2, "cry(2.0) q[0], q[1];", "(2.0, q[1])")]
    [InlineData(-1.2345678901234567e-19, "inv @ cry(1.2345678901234568e-19) q[0], q[1];", "(-1.2345678901234568e-19, q[1])")]
    [InlineData(7, "z q[0];\ncry(0.71681469282041", "(7.0, q[1])")]
    [InlineData(-13, "here.\ninv @ cry(0.43362938564082", "(-13.0, q[1])")]
    public void AnglesKeepTheirSignAndEveryDigitInAnyCulture(double angle, string openQasm, string qSharp)
    {
        var builder = new CircuitBuilder("turn");
        var qubits = builder.Declare("q", 2);
        builder.Ry(angle, qubits[1], qubits[0]);
        using var writer = new StringWriter(new CultureInfo("sv-SE"));
        builder.Build().ToOpenQasm(writer);
        Assert.Contains(openQasm, writer.ToString(), StringComparison.Ordinal);
        Assert.Contains(qSharp, builder.Build().ToQSharp(), StringComparison.Ordinal);
    }

    [Fact]
    public void NamesStayTextAndBlocksOfOneNameStayApart()
    {
        const string Name = "a */ \"b\"\r\nINJECTED;\u2028INJECTED\u0085\u202E\ud800 π";
        var builder = new CircuitBuilder(Name) { Notes = { Name } };
        var pair = builder.Declare("pair", 2);
        builder.Call(Compare(Name), pair);
        builder.Call(Compare(Name), pair);
        var circuit = builder.Build();
        foreach (var program in new[] { circuit.ToOpenQasm(), circuit.ToQSharp() })
        {
            Assert.DoesNotContain(program, letter => letter is '\r' or '\u2028' or '\u0085' or '\u202E' or '\ud800');
            Assert.All(program.Split('\n').Where(line => line.Contains("INJECTED;", StringComparison.Ordinal)),
                line => Assert.StartsWith("// ", line, StringComparison.Ordinal));
            Assert.Contains("block1_a_b_INJECTED_INJECTED", program, StringComparison.Ordinal);
            Assert.Contains("block2_a_b_INJECTED_INJECTED", program, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void SaveWritesTheWholeFileOrLeavesTheOldOne()
    {
        var (qasm, qs) = (Path.Combine(folder.FullName, "a.qasm"), Path.Combine(folder.FullName, "a.qs"));
        Sample().Save(qasm);
        Sample().Save(qs);
        Assert.Throws<IOException>(() => AtomicFile.Write(qasm, stream =>
        {
            stream.Write("half"u8);
            throw new IOException("The disk is full.");
        }));
        Assert.Throws<ArgumentException>(() => Sample().Save(Path.Combine(folder.FullName, "a.txt")));
        Assert.Equal(Sample().ToOpenQasm(), File.ReadAllText(qasm));
        Assert.Equal(Sample().ToQSharp(), File.ReadAllText(qs));
        Assert.Equal(2, folder.GetFiles().Length);
    }

    [Fact]
    public void ACircuitTooLargeToListIsRefusedBeforeItIsWritten()
    {
        var writings = 0;
        var large = CircuitBuilder.Deferred("large", builder =>
        {
            writings++;
            var target = builder.Declare("target", 128);
            for (var i = 0; i < 1 << 18; i++)
            {
                builder.Flip(UInt128.MaxValue, target);
            }
        });
        Assert.Contains("lists 3.36e7 gates",
            Assert.Throws<LimitExceededException>(large.ToOpenQasm).Message, StringComparison.Ordinal);
        Assert.EndsWith("3.36e7 gates", large.Draw(), StringComparison.Ordinal);
        Assert.Equal(1, writings);
    }

    [Fact]
    public void TheDrawingShowsBlocksOnTheirRegisters() => Assert.Equal("""
        phase[1] state[2] work[1]  sample
        •        │        │        2 gates
        │        ■────────■        round, 3 times
        │        ■────────■          undo j < k
        │        M        │          herald: must read zero
        M        │        │        measure the outcome
        """, Sample().Draw(depth: 2));

    private static Circuit Compare(string name)
    {
        var builder = new CircuitBuilder(name);
        var pair = builder.Declare("pair", 2);
        var both = builder.Borrow();
        builder.Within(() => builder.And(pair[0], pair[1], both), () => builder.Phase(-0.5, both));
        builder.Return(both);
        return builder.Build();
    }

    private static Circuit Sample()
    {
        var round = new CircuitBuilder("round");
        var pair = round.Declare("pair", 2);
        round.CallInverse(Compare("j < k"), pair);
        round.Herald(pair[1]);

        var builder = new CircuitBuilder("sample") { Notes = { "A note from the owner." } };
        var (phase, state) = (builder.Declare("phase", 1), builder.Declare("state", 2));
        builder.H(phase[0]);
        builder.GlobalPhase(1e-17);
        builder.Repeat(3, round.Build(), state);
        builder.Measure(phase);
        return builder.Build();
    }

    [GeneratedRegex(@"^for .*(?:\[1:|Turns\()(\d+)")]
    private static partial Regex LoopLength();
}
