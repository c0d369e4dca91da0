using Qsvd.Algorithms;
using Qsvd.Numerics;

namespace Qsvd.Simulation;

/// <summary>
/// Phase estimation of a density state, by the semiclassical Fourier transform. Once a control qubit has acted it is
/// read at once, so the state stays one N × N block, and the outcomes form a tree. A window with several Fourier terms
/// takes one tree for each difference between two of them.
/// </summary>
internal sealed class ChannelOutcomes : IDensityOutcomes
{
    private readonly PhaseEstimation estimation;
    private readonly Channel channel;
    private readonly ComplexBlock start;

    // For each control bit, the heralded matrix of all its steps.
    private readonly ComplexBlock[] heralded;

    public ChannelOutcomes(PhaseEstimation estimation, Channel channel, ComplexBlock start, RunContext context)
    {
        (this.estimation, this.channel, this.start) = (estimation, channel, start);
        var (bits, count, terms) = (estimation.Bits, estimation.Outcomes, estimation.Window.Terms);
        channel.ExpectPowers(
            Enumerable.Range(0, bits).Select(bit => (estimation.Unit.Steps << bit, Math.ScaleB(2 * terms.Length - 1, bits - 1 - bit))));
        heralded = new ComplexBlock[bits];
        for (var bit = 0; bit < bits; bit++)
        {
            heralded[bit] = bit == 0
                ? channel.HeraldedPower(estimation.Unit.Steps)
                : ComplexBlock.Multiply(heralded[bit - 1], heralded[bit - 1], context);
        }

        var (sums, traces) = (new double[count], new Complex[count]);
        for (var shift = 0; shift < terms.Length; shift++)
        {
            Descend(start, bits - 1, 0, shift, traces, context.Threads, context);
            for (var m = 0; m + shift < terms.Length; m++)
            {
                var weight = terms[m + shift] * Complex.Conjugate(terms[m]) * (shift == 0 ? 1 : 2);
                for (var outcome = 0; outcome < count; outcome++)
                {
                    sums[outcome] += (weight * traces[(outcome + m) % count]).Real;
                }
            }
        }

        Probabilities = Array.ConvertAll(sums, sum => Math.Max(sum, 0));
    }

    public double[] Probabilities { get; }

    public ComplexBlock StateAfter(long outcome, RunContext context)
    {
        var (terms, half) = (estimation.Window.Terms, new ComplexBlock(start.Rows, start.Columns));
        for (var m = 0; m < terms.Length; m++)
        {
            for (var shift = 0; m + shift < terms.Length; shift++)
            {
                var block = start;
                for (var bit = estimation.Bits - 1; bit >= 0; bit--)
                {
                    var (even, odd) = Split(block, bit, outcome + m, shift, context);
                    even.Add(odd);
                    block = even;
                }

                half.Add(block, terms[m + shift] * Complex.Conjugate(terms[m]) / (shift == 0 ? 2 : 1));
            }
        }

        half.Add(half.Adjoint());
        return half;
    }

    // Control bit i fixes bit (Bits − 1 − i) of the outcome, given the lower ones.
    private void Descend(ComplexBlock block, int bit, long known, int shift, Complex[] traces, int threads, RunContext context)
    {
        if (bit < 0)
        {
            traces[known] = block.Trace();
            return;
        }

        var (even, odd) = Split(block, bit, known, shift, context, onlyTrace: bit == 0);
        var workers = Math.Min(threads, 2);
        context.Share(workers, worker =>
        {
            for (var value = worker; value < 2; value += workers)
            {
                var child = even.Clone();
                child.Add(odd, 1 - 2 * value);
                Descend(child, bit - 1, known | (long)value << (estimation.Bits - 1 - bit), shift, traces, threads / workers, context);
            }
        });
    }

    // The block after one control qubit is even ± odd, for the qubit's two results. The channel keeps the trace.
    private (ComplexBlock Even, ComplexBlock Odd) Split(
        ComplexBlock block, int bit, long outcome, int shift, RunContext context, bool onlyTrace = false)
    {
        Complex Phase(long frequency) =>
            Complex.FromPolarCoordinates(1, Math.Tau * (Math.ScaleB(frequency + estimation.Window.Offset, bit - estimation.Bits) % 1));
        Complex left = Phase(outcome + shift), right = Complex.Conjugate(Phase(outcome));
        ComplexBlock even = new(block.Rows, block.Columns), odd = new(block.Rows, block.Columns);
        even.Add(block, 0.25);
        even.Add(onlyTrace ? block : Evolve(block, estimation.Unit.Steps << bit, isHermitian: shift == 0, context), left * right / 4);
        odd.Add(ComplexBlock.Multiply(heralded[bit], block, context), left / 4);
        odd.Add(ComplexBlock.Multiply(block, heralded[bit].View.Adjoint, context), right / 4);
        return (even, odd);
    }

    private ComplexBlock Evolve(ComplexBlock block, BigInteger steps, bool isHermitian, RunContext context)
    {
        // Any block is H + iK with H and K Hermitian.
        var evolved = new ComplexBlock(block.Rows, block.Columns);
        foreach (var factor in isHermitian ? [Complex.One] : new[] { Complex.One, Complex.ImaginaryOne })
        {
            var part = ComplexBlock.Of(
                block.Rows, block.Columns, (j, k) => (block[j, k] / factor + Complex.Conjugate(block[k, j] / factor)) / 2);
            evolved.Add(channel.Power(part, steps, context), factor);
        }

        return evolved;
    }
}
