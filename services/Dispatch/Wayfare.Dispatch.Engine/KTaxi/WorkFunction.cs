using Wayfare.Dispatch.Engine.Matching;

namespace Wayfare.Dispatch.Engine.KTaxi;

/// <summary>
/// The exact work function algorithm (Koutsoupias and Papadimitriou, "On the k-Server Conjecture", 1994): send the taxi
/// s that minimises w(X − s + pickup) + d(s, pickup), where w(X) is the least empty distance that serves the past and
/// ends at X. w(X) is a minimum-cost matching of places where a taxi came free (starts and drop-offs) to places where
/// one was needed (pickups and X). One shortest-path search prices every s at once: O((k + t)²) at worst for request t.
/// On trips that end where they start, this is the k-server algorithm with ratio 2k − 1.
/// </summary>
internal sealed class WorkFunction<TPoint>
{
    private const double Tie = 1e-9;

    private readonly IMetric<TPoint> metric;
    private readonly TPoint[] positions;
    private readonly List<TPoint> freedAt;
    private readonly DenseAssignment matching;
    private readonly int firstTaxiRow;

    /// <param name="positions">Where the taxis are after <paramref name="past"/>.</param>
    /// <param name="tripsToCome">How often <see cref="Serve"/> will be called at most.</param>
    public WorkFunction(
        IMetric<TPoint> metric,
        TPoint[] starts,
        IReadOnlyList<Trip<TPoint>> past,
        TPoint[] positions,
        int tripsToCome
    )
    {
        this.metric = metric;
        this.positions = [.. positions];
        freedAt = [.. starts];
        firstTaxiRow = past.Count;
        var capacity = starts.Length + past.Count + tripsToCome;
        matching = new DenseAssignment(starts.Length + past.Count, capacity);
        foreach (var trip in past)
        {
            matching.AddRow(DistancesTo(trip.Pickup, new double[freedAt.Count]));
            freedAt.Add(trip.Dropoff);
        }

        foreach (var position in positions)
            matching.AddRow(DistancesTo(position, new double[capacity]));
    }

    public int Serve(Trip<TPoint> trip)
    {
        matching.StartSearch(DistancesTo(trip.Pickup, new double[freedAt.Count]));
        var (taxi, column, distance) = Search(trip.Pickup);
        matching.Augment(column, distance);

        // By the triangle inequality, it is optimal for the taxi's new position to take its own drop-off.
        positions[taxi] = trip.Dropoff;
        freedAt.Add(trip.Dropoff);
        for (var other = 0; other < positions.Length; other++)
            matching.CostsOf(firstTaxiRow + other)[freedAt.Count - 1] = metric.Distance(trip.Dropoff, positions[other]);
        DistancesTo(trip.Dropoff, matching.CostsOf(firstTaxiRow + taxi));
        matching.AddColumnFor(firstTaxiRow + taxi);
        return taxi;
    }

    // A taxi's score is the search's distance to its column plus a term known beforehand, so the search can stop early.
    private (int Taxi, int Column, double Distance) Search(TPoint pickup)
    {
        var drives = Array.ConvertAll(positions, position => metric.Distance(position, pickup));
        double[] terms = [.. drives.Select((drive, taxi) => drive - matching.ValueOf(firstTaxiRow + taxi))];
        var best = (Taxi: 0, Column: 0, Distance: 0.0);
        var bestScore = double.PositiveInfinity;
        var leastTerm = terms.Min();
        while (double.IsFinite(leastTerm))
        {
            var (column, distance) = matching.SettleNext();
            if (distance + leastTerm > bestScore + Tie)
                break;
            var taxi = matching.RowOf(column) - firstTaxiRow;
            if (taxi < 0 || taxi >= positions.Length)
                continue;
            var score = distance + terms[taxi];
            if (
                score < bestScore - Tie
                || (score <= bestScore + Tie && (drives[taxi], taxi).CompareTo((drives[best.Taxi], best.Taxi)) < 0)
            )
            {
                best = (taxi, column, distance);
                bestScore = score;
            }
            terms[taxi] = double.PositiveInfinity;
            var least = RowScan.Least(terms);
            leastTerm = least >= 0 ? terms[least] : double.PositiveInfinity;
        }

        return best;
    }

    private double[] DistancesTo(TPoint point, double[] row)
    {
        for (var column = 0; column < freedAt.Count; column++)
            row[column] = metric.Distance(freedAt[column], point);
        return row;
    }
}
