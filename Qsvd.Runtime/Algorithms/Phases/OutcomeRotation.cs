using Qsvd.Circuits;

namespace Qsvd.Algorithms;

/// <summary>
/// |k⟩|0⟩ → |k⟩(f(k)|0⟩ + …|1⟩) for a function f of the outcome with values in [−1, 1]. The register's leading bits
/// pick a segment on which the angle is linear in the other bits, so the circuit does not grow with 2^bits.
/// </summary>
internal sealed class OutcomeRotation
{
    private readonly int bits;
    private readonly Segment root;

    /// <summary>Splits segments until the amplitude is within <paramref name="relativeError"/> of <paramref name="function"/>.</summary>
    public OutcomeRotation(int bits, Func<long, double> function, double relativeError)
    {
        this.bits = bits;
        root = Fit(0, bits);

        Segment Fit(long first, int width)
        {
            var last = (1L << width) - 1;
            var angle = 2 * Math.Acos(function(first));
            var line = new Segment(angle, (2 * Math.Acos(function(first + last)) - angle) / last);

            // The functions are smooth between jumps, and zero only at the end of a segment or throughout it.
            var fits = width == 1 || new[] { last / 4, last / 2, last - last / 4 }.All(offset =>
                function(first + offset) is var wanted && Math.Abs(line.Amplitude(offset) - wanted) <= relativeError * Math.Abs(wanted));
            return fits ? line : new(0, 0, Fit(first, width - 1), Fit(first + (1L << (width - 1)), width - 1));
        }
    }

    /// <summary>The amplitude that the circuit leaves on |0⟩.</summary>
    public double Amplitude(long outcome)
    {
        var (segment, width) = (root, bits);
        while (segment.Low is not null)
        {
            segment = (outcome >> --width & 1) == 0 ? segment.Low : segment.High!;
        }

        return segment.Amplitude(outcome & ((1L << width) - 1));
    }

    /// <summary>The circuit, on the registers phase and flag.</summary>
    public Circuit Build() => CircuitBuilder.Deferred("function of the outcome", builder =>
        Write(builder, root, builder.Declare("phase", bits), builder.Declare("flag", 1)[0], Operation.None));

    private static void Write(CircuitBuilder builder, Segment segment, Register phase, int flag, int inSegment)
    {
        if (segment.Low is null)
        {
            builder.Ry(segment.Angle, flag, inSegment);
            for (var bit = 0; bit < phase.Count && segment.Slope != 0; bit++)
            {
                Where(phase[bit], control => builder.Ry(Math.ScaleB(segment.Slope, bit), flag, control));
            }

            return;
        }

        Where(phase[^1], control =>
        {
            Write(builder, segment.High!, phase[..^1], flag, control);
            builder.Flip(1, [control], inSegment);
            Write(builder, segment.Low, phase[..^1], flag, control);
            builder.Flip(1, [control], inSegment);
        });

        void Where(int qubit, Action<int> apply)
        {
            if (inSegment == Operation.None)
            {
                apply(qubit);
                return;
            }

            var both = builder.Borrow();
            builder.And(inSegment, qubit, both);
            apply(both);
            builder.Erase(inSegment, qubit, both);
            builder.Return(both);
        }
    }

    private sealed record Segment(double Angle, double Slope, Segment? Low = null, Segment? High = null)
    {
        public double Amplitude(long offset) => double.CosPi((Angle + Slope * offset) / Math.Tau);
    }
}
