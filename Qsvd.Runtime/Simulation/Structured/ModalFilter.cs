using Qsvd.Algorithms;
using Qsvd.Numerics;

namespace Qsvd.Simulation;

/// <summary>A spectral filter in closed form: Σ_k f(k)·B_k†·B_k, where B_k takes a ket to the state after outcome k.</summary>
internal static class ModalFilter
{
    // A mode that gives less than this share of the result is not followed on the way back.
    private const double Negligible = 1e-11;

    /// <param name="filter">The filter.</param>
    /// <param name="outcomes">Its first estimation.</param>
    /// <param name="context">The run.</param>
    /// <param name="backwardSpace">Finds a space that holds some kets through the steps of −A.</param>
    public static ComplexBlock Apply(
        SpectralFilter filter, ModalOutcomes outcomes, RunContext context, Func<ComplexBlock, KrylovSpace> backwardSpace)
    {
        var (estimation, space) = (filter.Estimation, outcomes.Space);
        long[][] batches = [.. outcomes.Support.Where(outcome => filter.Rotation.Amplitude(outcome) != 0).Chunk(ModalOutcomes.Batch)];
        var modes = space.Modes.Exponents.Length;
        double[] gains = new double[modes], reaches = new double[modes];
        foreach (var batch in batches)
        {
            var responses = ModalOutcomes.Responses(estimation, space.Modes.Exponents, batch, context);
            for (var row = 0; row < batch.Length; row++)
            {
                var amplitude = filter.Rotation.Amplitude(batch[row]);
                for (var mode = 0; mode < modes; mode++)
                {
                    gains[mode] += amplitude * responses[row, mode].SquaredMagnitude();
                    reaches[mode] += Math.Abs(amplitude) * responses[row, mode].SquaredMagnitude();
                }
            }
        }

        if (space.Modes.IsUnitary)
        {
            return space.Kets(outcomes.ModeWeights.WithColumnsScaled(ComplexBlock.Of(1, modes, (_, mode) => gains[mode])), context);
        }

        // A heralded step is not quite normal, so the way back has eigenvectors of its own.
        var shares = reaches.Select((reach, mode) => reach * outcomes.ModeWeights[0, mode].Magnitude).ToArray();
        var least = Negligible * shares.Max();
        int[] followed = [.. Enumerable.Range(0, modes).Where(mode => shares[mode] > least)];
        if (followed.Length == 0)
        {
            return new(1, space.Basis.Columns);
        }

        var back = space.IsWhole
            ? space with { Modes = Adjoint(space.Modes) }
            : backwardSpace(
                space.Kets(ComplexBlock.Of(followed.Length, modes, (row, mode) => mode == followed[row] ? shares[mode] : 0), context));
        return Return(filter, outcomes, back, batches, context);
    }

    private static Modes Adjoint(Modes modes) =>
        modes with { Exponents = Array.ConvertAll(modes.Exponents, Complex.Conjugate), In = modes.Out.Adjoint(), Out = modes.In.Adjoint() };

    private static ComplexBlock Return(
        SpectralFilter filter, ModalOutcomes outcomes, KrylovSpace back, long[][] batches, RunContext context)
    {
        var forward = outcomes.Space;
        var transfer = ComplexBlock.Multiply(ComplexBlock.Multiply(forward.Basis, back.Basis.Adjoint, context), back.Modes.In, context);
        var conjugates = Array.ConvertAll(back.Modes.Exponents, Complex.Conjugate);
        var sum = new ComplexBlock(1, conjugates.Length);
        foreach (var batch in batches)
        {
            // Passing through orthonormal coordinates keeps the two sets of eigenvectors from multiplying their errors.
            var states = ComplexBlock.Multiply(outcomes.WeightsAfter(batch, context), forward.Modes.Out, context);
            var weights = ComplexBlock.Multiply(states, transfer, context);
            var responses = ModalOutcomes.Responses(filter.Estimation, conjugates, batch, context);
            for (var row = 0; row < batch.Length; row++)
            {
                var amplitude = filter.Rotation.Amplitude(batch[row]);
                for (var mode = 0; mode < conjugates.Length; mode++)
                {
                    sum[0, mode] += amplitude * Complex.Conjugate(responses[row, mode]) * weights[row, mode];
                }
            }
        }

        return back.Kets(sum, context);
    }
}
