using Wayfare.Dispatch.Engine.Matching;

namespace Wayfare.Dispatch.Engine.KTaxi;

/// <summary>
/// Our answer to the paper's open point, demand that follows a distribution. Trips drawn from the recent past stand in
/// for the future. A taxi's worth is how much the hindsight optimum of such a future would lose without it, and the
/// taxi with the least drive plus mean worth goes. It uses only the past, takes bounded time and memory, and has no
/// ratio.
/// </summary>
internal sealed class LearnedDemand<TPoint>(IMetric<TPoint> metric, IReadOnlyList<TPoint> starts)
{
    private const int RememberedTrips = 2_000;
    private const int Futures = 6;
    private const int RequestsPerNewFuture = 2;

    private readonly TPoint[] positions = [.. starts];
    private readonly int futureTrips = Math.Min(40 + (3 * starts.Count), 200);
    private readonly List<Trip<TPoint>> past = [];
    private readonly Queue<Future> futures = [];
    private readonly Random random = new(1);
    private long served;

    public int Serve(Trip<TPoint> trip)
    {
        Remember(trip);
        var scores = Array.ConvertAll(positions, position => metric.Distance(position, trip.Pickup));
        foreach (var future in futures)
        {
            var worth = future.WorthOfEachTaxi(trip.Dropoff);
            for (var taxi = 0; taxi < scores.Length; taxi++)
                scores[taxi] += worth[taxi] / futures.Count;
        }

        var chosen = RowScan.Least(scores);
        positions[chosen] = trip.Dropoff;
        foreach (var future in futures)
            future.Place(chosen, trip.Dropoff);
        return chosen;
    }

    private void Remember(Trip<TPoint> trip)
    {
        if (past.Count < RememberedTrips)
            past.Add(trip);
        else
            past[(int)(served % RememberedTrips)] = trip;
        if (served++ % RequestsPerNewFuture != 0)
            return;
        if (futures.Count == Futures)
            futures.Dequeue();
        futures.Enqueue(
            new Future(metric, positions, random.GetItems(past.ToArray(), Math.Min(futureTrips, past.Count)))
        );
    }

    /// <summary>
    /// The costs of a made-up sequence of trips. Its columns are the taxis, the present trip's drop-off, then its own
    /// drop-offs.
    /// </summary>
    private sealed class Future
    {
        private readonly IMetric<TPoint> metric;
        private readonly Trip<TPoint>[] trips;
        private readonly double[][] costs;
        private readonly int taxis;

        public Future(IMetric<TPoint> metric, TPoint[] positions, Trip<TPoint>[] trips)
        {
            this.metric = metric;
            this.trips = trips;
            taxis = positions.Length;
            costs = [.. Enumerable.Range(taxis + 1, trips.Length).Select(columns => new double[columns])];
            for (var taxi = 0; taxi < taxis; taxi++)
                Place(taxi, positions[taxi]);
            for (var trip = 0; trip < trips.Length; trip++)
                Place(taxis + 1 + trip, trips[trip].Dropoff);
        }

        public void Place(int column, TPoint point)
        {
            for (var trip = Math.Max(0, column - taxis); trip < trips.Length; trip++)
                costs[trip][column] = metric.Distance(point, trips[trip].Pickup);
        }

        public double[] WorthOfEachTaxi(TPoint presentDropoff)
        {
            Place(taxis, presentDropoff);
            var matching = new DenseAssignment(taxis + 1 + trips.Length);
            foreach (var row in costs)
                matching.AddRow(row);
            return matching.LossesWithoutEachColumn();
        }
    }
}
