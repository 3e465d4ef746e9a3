namespace Wayfare.Geo.Streets;

/// <summary>
/// Dijkstra's algorithm (1959) from or towards a point on an edge. It searches only as far as the questions asked need.
/// </summary>
internal sealed class ShortestPaths
{
    private readonly StreetGraph graph;
    private readonly StreetPoint origin;
    private readonly bool isTowardsOrigin;
    private readonly double[] seconds;
    private readonly int[] edgeInto;
    private readonly PriorityQueue<int, double> queue = new();

    public ShortestPaths(StreetGraph graph, StreetPoint origin, bool isTowardsOrigin)
    {
        this.graph = graph;
        this.origin = origin;
        this.isTowardsOrigin = isTowardsOrigin;
        seconds = GC.AllocateUninitializedArray<double>(graph.Outgoing.Length);
        edgeInto = GC.AllocateUninitializedArray<int>(graph.Outgoing.Length);
        Array.Fill(seconds, double.PositiveInfinity);
        var edge = graph.Edges[origin.Edge];
        Relax(edge.From, Along(edge, origin.Share, 0), -1);
        Relax(edge.To, Along(edge, origin.Share, 1), -1);
    }

    public double SecondsTo(StreetPoint target) => Ways(target).Min();

    /// <summary>The line from the origin to the target, along the streets.</summary>
    public List<GeoPoint> LineTo(StreetPoint target)
    {
        var ways = Ways(target);
        var last = graph.Edges[target.Edge];
        var way = Array.IndexOf(ways, ways.Min());
        if (way == 0)
        {
            var between = last.Points[
                (Math.Min(origin.Segment, target.Segment) + 1)..(Math.Max(origin.Segment, target.Segment) + 1)
            ];
            return
            [
                origin.OnStreet,
                .. origin.Segment <= target.Segment ? between : Enumerable.Reverse(between),
                target.OnStreet,
            ];
        }

        List<GeoPoint> backwards = [target.OnStreet, .. ToJunction(target, isToFrom: way == 1)];
        var junction = way == 1 ? last.From : last.To;
        while (edgeInto[junction] >= 0)
        {
            var edge = graph.Edges[edgeInto[junction]];
            backwards.AddRange((edge.From == junction ? edge.Points : Enumerable.Reverse(edge.Points)).Skip(1));
            junction = edge.From == junction ? edge.To : edge.From;
        }

        var first = graph.Edges[origin.Edge];
        var leftByFrom =
            junction == first.From
            && (junction != first.To || Along(first, origin.Share, 0) <= Along(first, origin.Share, 1));
        return [origin.OnStreet, .. ToJunction(origin, leftByFrom).SkipLast(1), .. Enumerable.Reverse(backwards)];
    }

    private IEnumerable<GeoPoint> ToJunction(StreetPoint point, bool isToFrom) =>
        isToFrom
            ? graph.Edges[point.Edge].Points.Take(point.Segment + 1).Reverse()
            : graph.Edges[point.Edge].Points.Skip(point.Segment + 1);

    /// <summary>The time along the origin's own edge, and through each end of the target's.</summary>
    private double[] Ways(StreetPoint target)
    {
        var edge = graph.Edges[target.Edge];
        return
        [
            target.Edge == origin.Edge ? Along(edge, origin.Share, target.Share) : double.PositiveInfinity,
            Settle(edge.From) + Along(edge, 0, target.Share),
            Settle(edge.To) + Along(edge, 1, target.Share),
        ];
    }

    // A point at the very end of a one-way edge may still use that end, although 0 × infinity is not a number.
    private double Along(Edge edge, double fromShare, double toShare)
    {
        var share = Math.Abs(toShare - fromShare);
        if (share * edge.Meters < 0.01)
            return 0;

        var isForward = (toShare > fromShare) != isTowardsOrigin;
        return share * (isForward ? edge.ForwardSeconds : edge.BackwardSeconds);
    }

    private double Settle(int junction)
    {
        var arcs = isTowardsOrigin ? graph.Incoming : graph.Outgoing;
        while (queue.TryPeek(out var nearest, out var time) && time < seconds[junction])
        {
            queue.Dequeue();
            if (time > seconds[nearest])
                continue;
            foreach (var arc in arcs[nearest])
                Relax(arc.To, time + arc.Seconds, arc.Edge);
        }

        return seconds[junction];
    }

    private void Relax(int junction, double time, int edge)
    {
        if (time >= seconds[junction])
            return;
        seconds[junction] = time;
        edgeInto[junction] = edge;
        queue.Enqueue(junction, time);
    }
}
