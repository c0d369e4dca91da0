using Qsvd.Entries;
using Qsvd.Numerics;

namespace Qsvd.Pipelines;

/// <summary>
/// The classical rival: a random submatrix, scaled up, has the matrix's singular values to ±ε·√(MN)·‖A‖max at a size
/// that does not depend on the dimension (Swartworth and Woodruff, arXiv:2411.03227). No pipeline uses it.
/// </summary>
internal static class SubmatrixSampling
{
    private const int MaxReads = 1 << 20;
    private const int ReferenceReads = 1 << 22;
    private const int Draws = 8;
    private const int LeadingValues = 16;
    private const int KrylovBlocks = 12;

    public static ClassicalEstimate Estimate(EntrySource source, double frobenius, SpectralOptions options)
    {
        var (context, random) = (options.NewContext(), new SeededRandom(options.Seed));
        context.RequireMemory(24.0 * Math.Min(source.Count, ReferenceReads), "The classical estimate", "Raise MemoryLimit.");
        var fine = Submatrix(source, Sides(source, ReferenceReads).Last(), (count, size) => Stratified(count, size, random), context);
        var isWhole = (double)fine.Rows * fine.Columns == source.Count;
        var reference = Math.Abs(fine.Norm() - frobenius) <= 0.1 * frobenius ? Leading(fine, random, context) : null;
        ClassicalEstimate? estimate = null;
        foreach (var side in Sides(source, MaxReads).TakeWhile(_ => estimate?.MeetsTolerance != true))
        {
            // One draw can be lucky, so a size counts only if several meet the tolerance, and the worst is reported.
            estimate = Draw(side);
            for (var draw = 1; draw < Draws && estimate.MeetsTolerance; draw++)
            {
                estimate = Draw(side) is var next && next.Error > estimate.Error ? next : estimate;
            }
        }

        context.Complete();
        return estimate!;

        ClassicalEstimate Draw(int side)
        {
            var sample = Submatrix(source, side, (count, size) => Distinct(count, size, random), context);
            var (values, reads) = (Leading(sample, random, context), (long)sample.Rows * sample.Columns);
            var error = reference?.Select((value, i) => Math.Abs(value - values.ElementAtOrDefault(i))).DefaultIfEmpty().Max();
            var meets = error <= options.Tolerance * frobenius;
            var verdict = error is { } known
                ? $"error {Figures.Number(frobenius > 0 ? known / frobenius : 0, 2)}·‖A‖F against {(isWhole ? "the whole matrix" : "a finer sample")}"
                    + (meets ? "" : ", which misses the tolerance")
                : "error unknown, because samples miss the few entries that hold the matrix's weight";
            return new(values, reads, error, meets, Invariant(
                $"classical, from a random {sample.Rows} × {sample.Columns} submatrix: {Figures.Count(reads)} entry reads, {verdict}"));
        }
    }

    // Doubling sides, up to the whole matrix or to this many entries.
    private static IEnumerable<int> Sides(EntrySource source, int maxEntries)
    {
        for (var side = 8; (double)Math.Min(side, source.Rows) * Math.Min(side, source.Columns) <= maxEntries; side *= 2)
        {
            yield return side;
            if (side >= Math.Max(source.Rows, source.Columns))
            {
                break;
            }
        }
    }

    private static long[] Distinct(int count, long size, SeededRandom random)
    {
        // Floyd's algorithm.
        var chosen = new HashSet<long>();
        for (var top = size - count; top < size; top++)
        {
            _ = chosen.Add(random.NextIndex(top + 1)) || chosen.Add(top);
        }

        return [.. chosen.Order()];
    }

    private static long[] Stratified(int count, long size, SeededRandom random) =>
        [.. Enumerable.Range(0, count)
            .Select(i => count == size ? i : Math.Min(size - 1, (long)((i + random.NextDouble()) / count * size)))];

    private static ComplexBlock Submatrix(EntrySource source, int side, Func<int, long, long[]> pick, RunContext context)
    {
        long[] rows = pick((int)Math.Min(side, source.Rows), source.Rows),
            columns = pick((int)Math.Min(side, source.Columns), source.Columns);
        var block = new ComplexBlock(rows.Length, columns.Length);
        foreach (var places in Enumerable.Range(0, rows.Length * columns.Length).Select(i => Math.DivRem(i, columns.Length)).Chunk(1 << 12))
        {
            context.ThrowIfCancelled();
            foreach (var ((row, column), value) in places.Zip(
                source.Read(Array.ConvertAll(places, place => (rows[place.Quotient], columns[place.Remainder])))))
            {
                block[row, column] = value;
            }
        }

        block.Scale(Math.Sqrt(source.Count / rows.Length / columns.Length));
        return block;
    }

    // By a block Krylov space of A†A, on the shorter side.
    private static double[] Leading(ComplexBlock block, SeededRandom random, RunContext context)
    {
        var a = block.Rows >= block.Columns ? block.View : block.View.Transposed;
        var (basis, images) = (new OrthonormalBasis(a.Columns, context), new List<ComplexBlock>());
        var next = ComplexBlock.Of(LeadingValues, a.Columns, (_, _) => random.NextGaussian());
        for (var done = 0; images.Count < KrylovBlocks && basis.Extend(next, 1e-12 * next.Norm()).Columns > done; done = basis.Count)
        {
            images.Add(ComplexBlock.Multiply(basis.Vectors.RowRange(done, basis.Count - done), a.Transposed, context));
            next = ComplexBlock.Multiply(images[^1], a.Conjugate, context);
            next.Scale(1 / Math.Max(images[^1].Norm(), 1e-300));
        }

        var all = ComplexBlock.Stack(images, a.Rows);
        var squares = Eigensystem.Hermitian(ComplexBlock.Multiply(all, all.View.Adjoint, context), context).Values;
        return [.. squares.OrderDescending().Take(LeadingValues).Select(square => Math.Sqrt(Math.Max(square, 0)))];
    }
}
