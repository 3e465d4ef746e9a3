namespace Wayfare.Dispatch.Engine.KTaxi;

/// <summary>
/// The paper's A1 (a taxi on every vertex) and A2 (on all but one). Each serves a trip for at most twice its length
/// and leaves the vertices as covered as before, so each has ratio 2 for total distance. O(1) a request.
/// </summary>
public static class CoveredGraph
{
    private const int Nobody = -1;

    /// <summary>For as many taxis as vertices. The taxi at the drop-off moves to the pickup.</summary>
    public static ReplayResult A1(
        IMetric<int> graph,
        int vertices,
        IReadOnlyList<int> starts,
        IReadOnlyList<Trip<int>> trips
    ) =>
        starts.Count == vertices
            ? Run(graph, vertices, starts, trips)
            : throw new ArgumentException("A1 needs exactly as many taxis as vertices.", nameof(starts));

    /// <summary>For one taxi fewer than vertices, and trips that do not end where they start.</summary>
    public static ReplayResult A2(
        IMetric<int> graph,
        int vertices,
        IReadOnlyList<int> starts,
        IReadOnlyList<Trip<int>> trips
    )
    {
        if (starts.Count != vertices - 1)
            throw new ArgumentException("A2 needs exactly one taxi fewer than vertices.", nameof(starts));
        return trips.Any(trip => trip.Pickup == trip.Dropoff)
            ? throw new ArgumentException("A2 needs every trip to end at another vertex than it starts.", nameof(trips))
            : Run(graph, vertices, starts, trips);
    }

    private static ReplayResult Run(
        IMetric<int> graph,
        int vertices,
        IReadOnlyList<int> starts,
        IReadOnlyList<Trip<int>> trips
    )
    {
        var (taxiAt, emptyDistance) = SpreadOut(graph, vertices, starts);
        var taxis = new int[trips.Count];
        var loadedDistance = 0.0;
        for (var trip = 0; trip < trips.Count; trip++)
        {
            var (pickup, dropoff) = trips[trip];
            var length = graph.Distance(pickup, dropoff);
            loadedDistance += length;

            // Whether to fetch the passenger or to fill the gap, a taxi at the drop-off drives the trip backwards.
            emptyDistance += taxiAt[dropoff] == Nobody ? 0 : length;
            if (taxiAt[pickup] != Nobody)
                (taxiAt[pickup], taxiAt[dropoff]) = (taxiAt[dropoff], taxiAt[pickup]);
            taxis[trip] = taxiAt[dropoff];
        }

        return new(emptyDistance, loadedDistance, taxis);
    }

    // The constant in the paper's bound: taxis that share a start first move to the nearest empty vertices.
    private static (int[] TaxiAt, double Distance) SpreadOut(
        IMetric<int> graph,
        int vertices,
        IReadOnlyList<int> starts
    )
    {
        var taxiAt = Enumerable.Repeat(Nobody, vertices).ToArray();
        var distance = 0.0;
        for (var taxi = starts.Count - 1; taxi >= 0; taxi--)
            taxiAt[starts[taxi]] = taxi;
        foreach (var taxi in Enumerable.Range(0, starts.Count).Where(taxi => taxiAt[starts[taxi]] != taxi))
        {
            var vertex = Enumerable
                .Range(0, vertices)
                .Where(vertex => taxiAt[vertex] == Nobody)
                .MinBy(vertex => graph.Distance(vertex, starts[taxi]));
            taxiAt[vertex] = taxi;
            distance += graph.Distance(vertex, starts[taxi]);
        }

        return (taxiAt, distance);
    }
}
