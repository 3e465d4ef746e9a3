using Wayfare.Dispatch.Engine.Matching;

namespace Wayfare.Dispatch.Engine.KTaxi;

/// <summary>
/// The least empty distance for a known sequence of trips: match each pickup to a start or an earlier drop-off,
/// none of them used twice, at minimum cost. O(n (k + n)²) at worst, and O(n (k + n)) memory.
/// </summary>
internal static class HindsightOptimum
{
    public static int[] Taxis<TPoint>(
        IMetric<TPoint> metric,
        IReadOnlyList<TPoint> starts,
        IReadOnlyList<Trip<TPoint>> trips,
        CancellationToken cancellation
    )
    {
        var matching = new DenseAssignment(starts.Count + trips.Count);
        List<TPoint> freedAt = [.. starts];
        foreach (var trip in trips)
        {
            cancellation.ThrowIfCancellationRequested();
            matching.AddRow([.. freedAt.Select(place => metric.Distance(place, trip.Pickup))]);
            freedAt.Add(trip.Dropoff);
        }

        var taxis = new int[trips.Count];
        for (var trip = 0; trip < trips.Count; trip++)
        {
            var column = matching.ColumnOf(trip);
            taxis[trip] = column < starts.Count ? column : taxis[column - starts.Count];
        }
        return taxis;
    }
}
