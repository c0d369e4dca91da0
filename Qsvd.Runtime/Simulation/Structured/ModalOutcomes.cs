using Qsvd.Algorithms;
using Qsvd.Numerics;

namespace Qsvd.Simulation;

/// <summary>Phase estimation of a ket in closed form: each mode reaches each outcome with the window's response.</summary>
/// <param name="estimation">The phase estimation.</param>
/// <param name="space">A space that holds the ket throughout.</param>
/// <param name="weights">The ket's weights on the modes, as one row.</param>
internal sealed class ModalOutcomes(PhaseEstimation estimation, KrylovSpace space, ComplexBlock weights) : IKetOutcomes
{
    /// <summary>Outcomes in one batch: enough for fast products, few enough for the cache.</summary>
    public const int Batch = 512;

    // The share of a mode's weight that may fall outside the support.
    private const double AllowedTail = 1e-11;
    private const long MaxSupport = 1 << 26;

    public KrylovSpace Space => space;

    public ComplexBlock ModeWeights => weights;

    public long[] Support => field ??= FindSupport();

    /// <summary>For each outcome, a row with each mode's response.</summary>
    public static ComplexBlock Responses(PhaseEstimation estimation, Complex[] exponents, long[] outcomes, RunContext context)
    {
        var responses = new ComplexBlock(exponents.Length, outcomes.Length);
        var workers = context.WorkersFor(100.0 * exponents.Length * outcomes.Length);
        context.Share(workers, worker =>
        {
            for (var mode = worker; mode < exponents.Length; mode += workers)
            {
                estimation.Window.Respond(exponents[mode], outcomes, responses.Real(mode), responses.Imaginary(mode));
            }
        });
        return ComplexBlock.Of(outcomes.Length, exponents.Length, (outcome, mode) => responses[mode, outcome]);
    }

    public double[] Weights(long[] outcomes, RunContext context) =>
    [
        .. outcomes.Chunk(Batch).SelectMany(batch =>
        {
            var states = ComplexBlock.Multiply(WeightsAfter(batch, context), space.Modes.Out, context);
            return Enumerable.Range(0, batch.Length).Select(states.SquaredNorm);
        }),
    ];

    public ComplexBlock States(long[] outcomes, RunContext context) => space.Kets(WeightsAfter(outcomes, context), context);

    /// <summary>For each outcome, a row with the state's weights on the modes.</summary>
    public ComplexBlock WeightsAfter(long[] outcomes, RunContext context) =>
        Responses(estimation, space.Modes.Exponents, outcomes, context).WithColumnsScaled(weights);

    private long[] FindSupport()
    {
        var (count, exponents) = (estimation.Outcomes, space.Modes.Exponents);

        // A mode that decays within the run has wide tails of its own.
        var reach = exponents.Any(exponent => exponent.Real * count < -1) ? count : 2L * estimation.Shape.Terms.Length;
        while (reach < count && estimation.Shape.Tail(reach) > AllowedTail)
        {
            reach *= 2;
        }

        if (Math.Min(count, (double)reach * 2 * exponents.Length) > MaxSupport)
        {
            throw new LimitExceededException(
                $"With {estimation.Description}, the weight spreads over more than the limit of 2^26 outcomes. " +
                $"Use fewer Bits, more steps or Window.Kaiser. {RunContext.UsePlan}");
        }

        if (2 * reach >= count)
        {
            return [.. Enumerable.Range(0, (int)count).Select(outcome => (long)outcome)];
        }

        var (support, next) = (new List<long>(), long.MinValue);
        foreach (var peak in exponents.Select(estimation.Window.Peak).Order())
        {
            for (next = Math.Max(next, peak - reach); next <= peak + reach; next++)
            {
                support.Add(next & (count - 1));
            }
        }

        return [.. support.Distinct().Order()];
    }
}
