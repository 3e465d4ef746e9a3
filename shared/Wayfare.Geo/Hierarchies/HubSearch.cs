namespace Wayfare.Geo.Hierarchies;

/// <summary>
/// Searches a contraction hierarchy upwards. Every quickest way passes a hub that both its ends find, so a time is the
/// least sum over two short lists. One instance serves one thread at a time.
/// </summary>
internal sealed class HubSearch(int nodeCount)
{
    private readonly double[] seconds = [.. Enumerable.Repeat(double.PositiveInfinity, nodeCount)];
    private readonly List<int> reached = [];
    private readonly List<Link> hubs = [];
    private readonly PriorityQueue<int, double> frontier = new();

    /// <param name="onward">The links to follow.</param>
    /// <param name="opposite">The links in the other direction, which show that a node was reached by a detour.</param>
    public Link[] HubsOf(List<Link> starts, Link[][] onward, Link[][] opposite)
    {
        Clear();
        hubs.Clear();
        foreach (var start in starts)
            Reach(start.Node, start.Seconds);

        while (frontier.TryDequeue(out var node, out var time))
        {
            if (time > seconds[node] || Through(opposite[node]) < time)
                continue;
            hubs.Add(new(node, time));
            foreach (var link in onward[node])
                Reach(link.Node, time + link.Seconds);
        }
        return [.. hubs];
    }

    /// <summary>Takes one end's hubs, for any number of calls of <see cref="Through"/> with other ends'.</summary>
    public void Hold(Link[] ownHubs)
    {
        Clear();
        foreach (var hub in ownHubs)
        {
            seconds[hub.Node] = hub.Seconds;
            reached.Add(hub.Node);
        }
    }

    public double Through(Link[] otherHubs)
    {
        var held = seconds;
        var least = double.PositiveInfinity;
        foreach (var hub in otherHubs)
            least = double.MinNative(least, held[hub.Node] + hub.Seconds);
        return least;
    }

    private void Clear()
    {
        foreach (var node in reached)
            seconds[node] = double.PositiveInfinity;
        reached.Clear();
    }

    private void Reach(int node, double time)
    {
        if (time >= seconds[node])
            return;
        seconds[node] = time;
        reached.Add(node);
        frontier.Enqueue(node, time);
    }
}
