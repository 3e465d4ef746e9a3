using System.Runtime.CompilerServices;

namespace Wayfare.Tours.Engine.Routing;

/// <summary>What every algorithm shares: the limits, and the best schedule so far.</summary>
internal sealed class Search(
    Instance instance,
    SolveOptions options,
    Schedule start,
    long upperBound,
    CancellationToken cancellation
)
{
    private readonly Lock gate = new();
    private long iterations;
    private long reportedWeight = -1;

    public Instance Instance => instance;

    public SolveOptions Options => options;

    public Schedule Best { get; } = start;

    public long UpperBound { get; set; } = upperBound;

    public double? Theta { get; set; }

    public double? GuaranteedRatio { get; set; }

    public long Iterations => Interlocked.Read(ref iterations);

    /// <summary>From 0 to 1; cancellation spends all the time at once.</summary>
    public double TimeSpent => cancellation.IsCancellationRequested ? 1 : options.TimeSpent?.Invoke() ?? 0;

    public bool IsOutOfTime => TimeSpent >= 1;

    public bool HasVisitedAll => Best.VisitCount == instance.PlaceCount;

    public void CountIterations(long count) => Interlocked.Add(ref iterations, count);

    /// <summary>
    /// Counts an iteration of a single-threaded algorithm, unless a limit has been reached. The first always runs.
    /// </summary>
    public bool NextIteration()
    {
        if (iterations > 0 && (iterations >= options.Iterations || IsOutOfTime))
            return false;
        iterations++;
        return true;
    }

    /// <summary>
    /// Keeps the schedule if it is the best so far. Called from one thread, in a fixed order, so that results repeat.
    /// </summary>
    public bool Offer(Schedule schedule)
    {
        if (!schedule.IsBetterThan(Best))
            return false;
        Best.CopyFrom(schedule);
        Report(schedule);
        return true;
    }

    /// <summary>Tells the caller of progress; safe on any thread.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Report(Schedule schedule)
    {
        if (options.OnProgress is null || schedule.Weight <= Volatile.Read(ref reportedWeight))
            return;
        lock (gate)
        {
            if (schedule.Weight <= reportedWeight)
                return;
            reportedWeight = schedule.Weight;
            options.OnProgress(new SolveProgress(schedule.Profit, UpperBound));
        }
    }
}
