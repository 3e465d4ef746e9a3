namespace Wayfare.Dispatch.Engine.KTaxi;

/// <summary>A trip, the taxi that served it, and where that taxi set out from.</summary>
internal readonly record struct Move<TPoint>(int Taxi, TPoint From, Trip<TPoint> Trip);

/// <summary>
/// The work function algorithm over only the latest moves, so that time and memory stay bounded on an endless stream.
/// Forgetting costs the guarantee: it has no competitive ratio.
/// </summary>
internal static class WindowedWorkFunction
{
    public const int WindowTrips = 100;

    private const int NearestTaxis = 16;

    /// <param name="moves">The window, oldest first.</param>
    public static int Choose<TPoint>(
        IMetric<TPoint> metric,
        TPoint[] positions,
        IReadOnlyCollection<Move<TPoint>> moves,
        TPoint pickup
    )
    {
        // A taxi that is far away and served none of the window's trips cannot win, so it is left out.
        int[] taxis =
        [
            .. Enumerable
                .Range(0, positions.Length)
                .OrderBy(taxi => metric.Distance(positions[taxi], pickup))
                .Take(NearestTaxis)
                .Union(moves.Select(move => move.Taxi))
                .Order(),
        ];
        var starts = moves.DistinctBy(move => move.Taxi).ToDictionary(move => move.Taxi, move => move.From);
        var workFunction = new WorkFunction<TPoint>(
            metric,
            Array.ConvertAll(taxis, taxi => starts.GetValueOrDefault(taxi, positions[taxi])),
            [.. moves.Select(move => move.Trip)],
            Array.ConvertAll(taxis, taxi => positions[taxi]),
            tripsToCome: 1
        );
        return taxis[workFunction.Serve(new(pickup, pickup))];
    }
}
