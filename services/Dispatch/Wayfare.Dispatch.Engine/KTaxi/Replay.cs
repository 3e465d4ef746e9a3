namespace Wayfare.Dispatch.Engine.KTaxi;

/// <summary>Which taxi is sent to each trip.</summary>
public enum ReplayPolicy
{
    /// <summary>Weighs each taxi's drive against its worth for demand like the recent past. No ratio.</summary>
    Best,

    /// <summary>The nearest taxi, which can be unboundedly bad.</summary>
    Nearest,

    /// <summary>The paper's reset strategy over the work function algorithm. Ratio 2k + 1 for total distance.</summary>
    Reset,

    /// <summary>The work function algorithm on the taxis themselves. No ratio is known.</summary>
    WorkFunction,

    /// <summary>The work function over the last 100 trips, in bounded time and memory. No ratio.</summary>
    Windowed,

    /// <summary>The least distance, knowing every trip in advance.</summary>
    Optimum,
}

/// <summary>What a replay drove, in the metric's unit.</summary>
/// <param name="Taxis">The taxi that served each trip.</param>
/// <param name="EmptyDistance">On the way to pickups.</param>
/// <param name="LoadedDistance">With passengers, which is the same for every policy.</param>
public sealed record ReplayResult(double EmptyDistance, double LoadedDistance, IReadOnlyList<int> Taxis);

/// <summary>
/// The online k-taxi model (Xu and Wang, "Scheduling for On-Line Taxi Problem and Competitive Algorithms", 1997):
/// trips come one at a time, every taxi is free at each, and the cost is the distance driven.
/// </summary>
public static class Replay
{
    /// <summary>
    /// The most trips plus taxis for the policies that keep the whole past, whose memory is quadratic.
    /// </summary>
    public const int MaxExactSize = 10_000;

    /// <summary>
    /// Whether a policy's work grows with all earlier trips, so that <see cref="MaxExactSize"/> limits it.
    /// </summary>
    public static bool KeepsWholePast(ReplayPolicy policy) =>
        policy is ReplayPolicy.Reset or ReplayPolicy.WorkFunction or ReplayPolicy.Optimum;

    /// <summary>Serves the trips in order, with one taxi at each start.</summary>
    public static ReplayResult Run<TPoint>(
        IMetric<TPoint> metric,
        IReadOnlyList<TPoint> starts,
        IReadOnlyList<Trip<TPoint>> trips,
        ReplayPolicy policy,
        CancellationToken cancellation = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfZero(starts.Count, nameof(starts));
        if (KeepsWholePast(policy))
            ArgumentOutOfRangeException.ThrowIfGreaterThan(starts.Count + trips.Count, MaxExactSize, nameof(trips));

        TPoint[] positions = [.. starts];
        var choose = Chooser(metric, positions, trips, policy, cancellation);
        var taxis = new int[trips.Count];
        var empty = 0.0;
        var loaded = 0.0;
        for (var index = 0; index < trips.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var trip = trips[index];
            var taxi = choose(trips[index]);
            taxis[index] = taxi;
            empty += metric.Distance(positions[taxi], trip.Pickup);
            loaded += metric.Distance(trip.Pickup, trip.Dropoff);
            positions[taxi] = trip.Dropoff;
        }

        return new(empty, loaded, taxis);
    }

    private static Func<Trip<TPoint>, int> Chooser<TPoint>(
        IMetric<TPoint> metric,
        TPoint[] positions,
        IReadOnlyList<Trip<TPoint>> trips,
        ReplayPolicy policy,
        CancellationToken cancellation
    )
    {
        switch (policy)
        {
            case ReplayPolicy.Nearest:
                return trip =>
                    Enumerable.Range(0, positions.Length).MinBy(taxi => metric.Distance(positions[taxi], trip.Pickup));
            case ReplayPolicy.Reset:
                // The strategy sends the taxi back to the pickup. That drive is only pretended, which by the triangle
                // inequality never costs more.
                var servers = new WorkFunction<TPoint>(metric, positions, [], positions, trips.Count);
                return trip => servers.Serve(new(trip.Pickup, trip.Pickup));
            case ReplayPolicy.WorkFunction:
                return new WorkFunction<TPoint>(metric, positions, [], positions, trips.Count).Serve;
            case ReplayPolicy.Windowed:
                var moves = new Queue<Move<TPoint>>();
                return trip =>
                {
                    var taxi = WindowedWorkFunction.Choose(metric, positions, moves, trip.Pickup);
                    moves.Enqueue(new(taxi, positions[taxi], trip));
                    if (moves.Count > WindowedWorkFunction.WindowTrips)
                        moves.Dequeue();
                    return taxi;
                };
            case ReplayPolicy.Optimum:
                var plan = new Queue<int>(HindsightOptimum.Taxis(metric, positions, trips, cancellation));
                return _ => plan.Dequeue();
            default:
                return new LearnedDemand<TPoint>(metric, positions).Serve;
        }
    }
}
