using System.Runtime.ExceptionServices;

namespace Qsvd.Numerics;

/// <summary>What every loop of one run shares: its memory budget, threads, progress and cancellation.</summary>
internal sealed class RunContext(long? memoryLimit = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
{
    public const string UsePlan = "The pipeline's Plan method counts and exports it at any size without running it.";

    // Less than this does not repay a collection.
    private const long LeastGarbage = 16 << 20;

    private readonly Lock gate = new();
    private long heapAtLastLook = GC.GetTotalMemory(forceFullCollection: false);
    private double expectedWork = 1;
    private double doneWork;
    private double reported;
    private double reportedBefore;

    public long MemoryLimit { get; } = memoryLimit ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>Bytes that the run holds from now until it ends.</summary>
    public double HeldBytes { get; private set; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    public void ThrowIfCancelled() => cancellation.ThrowIfCancellationRequested();

    /// <summary>Refuses before <paramref name="bytes"/> more are allocated, if they would pass the limit.</summary>
    public void RequireMemory(double bytes, string purpose, string wayOut = UsePlan)
    {
        if (HeldBytes + bytes > MemoryLimit)
        {
            throw new LimitExceededException(
                $"{purpose} needs about {Figures.Bytes(HeldBytes + bytes)}, which is over the MemoryLimit of {Figures.Bytes(MemoryLimit)}. {wayOut}");
        }

        // The collector goes by the machine's memory, and would let spent blocks pile up past a smaller limit.
        if (memoryLimit is not null
            && GC.GetTotalMemory(forceFullCollection: false) - heapAtLastLook > Math.Max((MemoryLimit - HeldBytes) / 4, LeastGarbage))
        {
            GC.Collect();
            heapAtLastLook = GC.GetTotalMemory(forceFullCollection: false);
        }
    }

    /// <summary>Like <see cref="RequireMemory"/>, for memory that stays in use.</summary>
    public void HoldMemory(double bytes, string purpose, string wayOut = UsePlan)
    {
        RequireMemory(bytes, purpose, wayOut);
        HeldBytes += bytes;
    }

    /// <summary>Sets the work, in the units of <see cref="Advance"/>, that the rest of the run is likely to take.</summary>
    public void Expect(double work) => (expectedWork, doneWork, reportedBefore) = (Math.Max(work, 1), 0, reported);

    /// <summary>Counts work done. Progress slows down past four fifths, since convergence has no fixed end.</summary>
    public void Advance(double work)
    {
        ThrowIfCancelled();
        if (progress is null)
        {
            return;
        }

        lock (gate)
        {
            doneWork += work;
            var share = doneWork / expectedWork;
            var fraction = reportedBefore + (1 - reportedBefore) * (share <= 0.8 ? share : 1 - 0.8 / (4 + Math.Log2(share / 0.8)));
            if (fraction >= reported + 0.002)
            {
                progress.Report(reported = fraction);
            }
        }
    }

    public void Complete() => progress?.Report(1);

    /// <summary>How many threads repay their start on a job of about this many arithmetic operations.</summary>
    public int WorkersFor(double operations, long parts = int.MaxValue) =>
        (int)Math.Max(1, Math.Min(Math.Min(operations / 5e5, parts), Threads));

    /// <summary>Runs <paramref name="work"/> once for each worker. Fixed shares keep a result the same from run to run.</summary>
    public void Share(int workers, Action<int> work)
    {
        ThrowIfCancelled();
        if (workers == 1)
        {
            work(0);
            return;
        }

        try
        {
            Parallel.For(0, workers, work);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
