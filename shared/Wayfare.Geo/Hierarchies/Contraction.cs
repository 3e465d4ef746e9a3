namespace Wayfare.Geo.Hierarchies;

/// <summary>
/// Removes a graph's nodes one by one, least important first, and adds a shortcut wherever that would lengthen a
/// quickest way. Each node keeps its links to those that outlast it. From Geisberger, Sanders, Schultes and Delling,
/// "Contraction Hierarchies: Faster and Simpler Hierarchical Routing in Road Networks" (2008).
/// </summary>
internal sealed class Contraction
{
    // A search for a way round that gives up early costs a needless shortcut, and never a wrong time.
    private const int MostWitnessNodes = 100;

    private readonly List<Link>[] outgoing;
    private readonly List<Link>[] incoming;
    private readonly int[] depths;
    private readonly double[] seconds;
    private readonly List<int> reached = [];
    private readonly PriorityQueue<int, double> frontier = new();
    private readonly List<(int From, Link To)> shortcuts = [];

    private Contraction(int nodeCount)
    {
        outgoing = [.. Enumerable.Range(0, nodeCount).Select(_ => new List<Link>())];
        incoming = [.. Enumerable.Range(0, nodeCount).Select(_ => new List<Link>())];
        depths = new int[nodeCount];
        seconds = new double[nodeCount];
        Array.Fill(seconds, double.PositiveInfinity);
    }

    /// <returns>For each node, its links to more important nodes, and theirs to it.</returns>
    public static (Link[][] Upward, Link[][] Downward) Of(int nodeCount, IEnumerable<(int From, Link To)> links)
    {
        var contraction = new Contraction(nodeCount);
        foreach (var (from, to) in links.Where(link => link.From != link.To.Node))
            contraction.Connect(from, to);
        contraction.RemoveAll();
        return (
            Array.ConvertAll(contraction.outgoing, list => list.ToArray()),
            Array.ConvertAll(contraction.incoming, list => list.ToArray())
        );
    }

    private static void KeepQuickest(List<Link> links, Link link)
    {
        var index = links.FindIndex(known => known.Node == link.Node);
        if (index < 0)
            links.Add(link);
        else if (link.Seconds < links[index].Seconds)
            links[index] = link;
    }

    private void Connect(int from, Link to)
    {
        KeepQuickest(outgoing[from], to);
        KeepQuickest(incoming[to.Node], to with { Node = from });
    }

    private void RemoveAll()
    {
        var queue = new PriorityQueue<int, double>(
            Enumerable.Range(0, depths.Length).Select(node => (node, Importance(node)))
        );
        while (queue.TryDequeue(out var node, out _))
        {
            // Its neighbours may have gone since it was queued.
            var importance = Importance(node);
            if (queue.TryPeek(out _, out var next) && importance > next)
                queue.Enqueue(node, importance);
            else
                Remove(node);
        }
    }

    /// <summary>Also leaves the shortcuts that the node's removal needs in <see cref="shortcuts"/>.</summary>
    private double Importance(int node)
    {
        shortcuts.Clear();
        var longestOnward = outgoing[node].Count == 0 ? 0 : outgoing[node].Max(link => link.Seconds);
        foreach (var before in incoming[node])
        {
            SearchAround(node, before.Node, before.Seconds + longestOnward);
            foreach (var after in outgoing[node])
            {
                if (seconds[after.Node] > before.Seconds + after.Seconds)
                    shortcuts.Add((before.Node, new(after.Node, before.Seconds + after.Seconds)));
            }
        }
        return depths[node] + (4.0 * shortcuts.Count / Math.Max(1, incoming[node].Count + outgoing[node].Count));
    }

    private void Remove(int node)
    {
        foreach (var (neighbour, _) in outgoing[node].Concat(incoming[node]))
        {
            incoming[neighbour].RemoveAll(link => link.Node == node);
            outgoing[neighbour].RemoveAll(link => link.Node == node);
            depths[neighbour] = Math.Max(depths[neighbour], depths[node] + 1);
        }
        foreach (var (from, to) in shortcuts)
            Connect(from, to);
    }

    private void SearchAround(int avoided, int start, double limitSeconds)
    {
        foreach (var node in reached)
            seconds[node] = double.PositiveInfinity;
        reached.Clear();
        frontier.Clear();
        Reach(start, 0);

        for (var settled = 0; settled < MostWitnessNodes && frontier.TryDequeue(out var node, out var time); settled++)
        {
            if (time > seconds[node])
                continue;
            foreach (var link in outgoing[node])
            {
                var arrival = time + link.Seconds;
                if (link.Node != avoided && arrival <= limitSeconds && arrival < seconds[link.Node])
                    Reach(link.Node, arrival);
            }
        }
    }

    private void Reach(int node, double time)
    {
        seconds[node] = time;
        reached.Add(node);
        frontier.Enqueue(node, time);
    }
}
