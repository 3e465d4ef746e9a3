namespace Wayfare.Geo.Streets;

/// <summary>A piece of street between two junctions. A direction that is closed takes for ever.</summary>
internal sealed record Edge(
    int From,
    int To,
    GeoPoint[] Points,
    double Meters,
    double ForwardSeconds,
    double BackwardSeconds,
    bool IsPassingOnly
);

internal readonly record struct Arc(int To, int Edge, double Seconds);

/// <summary>
/// One mode's junctions and edges. Only the largest part in which every junction reaches every other is kept, so no
/// trip starts on an island.
/// </summary>
internal sealed class StreetGraph
{
    public StreetGraph(StreetMap map, TravelMode mode)
    {
        var all = Split(map, mode, out var junctionCount);
        var part = StrongParts(
            Adjacency(all, junctionCount, isReversed: false),
            Adjacency(all, junctionCount, isReversed: true)
        );
        var largest = all.Where(edge => part[edge.From] == part[edge.To])
            .CountBy(edge => part[edge.From])
            .OrderByDescending(entry => entry.Value)
            .FirstOrDefault()
            .Key;
        Edges = [.. all.Where(edge => part[edge.From] == largest && part[edge.To] == largest)];
        Outgoing = Adjacency(Edges, junctionCount, isReversed: false);
        Incoming = Adjacency(Edges, junctionCount, isReversed: true);
    }

    /// <summary>A graph of exactly these edges, islands included.</summary>
    public StreetGraph(Edge[] edges, int junctionCount)
    {
        Edges = edges;
        Outgoing = Adjacency(edges, junctionCount, isReversed: false);
        Incoming = Adjacency(edges, junctionCount, isReversed: true);
    }

    public Edge[] Edges { get; }

    public Arc[][] Outgoing { get; }

    public Arc[][] Incoming { get; }

    internal static Edge[] Split(StreetMap map, TravelMode mode, out int junctionCount)
    {
        var usable = map
            .Streets.Where(street =>
                street.Rules.MetersPerSecond(mode, isForward: true)
                    + street.Rules.MetersPerSecond(mode, isForward: false)
                > 0
            )
            .ToList();
        var uses = new int[map.NodeCount];
        foreach (var node in usable.SelectMany(street => street.Nodes))
            uses[node]++;
        var junctions = new Dictionary<int, int>();
        int Junction(int node) => junctions.TryAdd(node, junctions.Count) ? junctions.Count - 1 : junctions[node];

        var edges = new List<Edge>();
        foreach (var (rules, nodes) in usable)
        {
            double Seconds(double meters, bool isForward)
            {
                var speed = rules.MetersPerSecond(mode, isForward);
                return speed > 0 ? meters / speed : double.PositiveInfinity;
            }
            for (int first = 0, last = 1; last < nodes.Length; last++)
            {
                if (uses[nodes[last]] == 1 && last < nodes.Length - 1)
                    continue;
                GeoPoint[] points = [.. nodes[first..(last + 1)].Select(map.PositionOf)];
                var meters = points.Zip(points.Skip(1), (from, to) => from.MetersTo(to)).Sum();
                edges.Add(
                    new Edge(
                        Junction(nodes[first]),
                        Junction(nodes[last]),
                        points,
                        meters,
                        Seconds(meters, isForward: true),
                        Seconds(meters, isForward: false),
                        rules.Has(Access.PassingOnly)
                    )
                );
                first = last;
            }
        }

        junctionCount = junctions.Count;
        return [.. edges];
    }

    internal static Arc[][] Adjacency(Edge[] edges, int junctionCount, bool isReversed)
    {
        var arcs = Enumerable.Range(0, junctionCount).Select(_ => new List<Arc>(4)).ToArray();
        foreach (var (index, edge) in edges.Index())
        {
            var (from, to) = isReversed ? (edge.To, edge.From) : (edge.From, edge.To);
            if (double.IsFinite(edge.ForwardSeconds))
                arcs[from].Add(new Arc(to, index, edge.ForwardSeconds));
            if (double.IsFinite(edge.BackwardSeconds))
                arcs[to].Add(new Arc(from, index, edge.BackwardSeconds));
        }

        return [.. arcs.Select(list => list.ToArray())];
    }

    /// <summary>Kosaraju's two searches, without recursion. Parts are numbered from 1.</summary>
    internal static int[] StrongParts(Arc[][] outgoing, Arc[][] incoming)
    {
        var finished = new Stack<int>();
        var path = new Stack<int>();
        var arcsTried = new int[outgoing.Length];
        var isSeen = new bool[outgoing.Length];
        for (var root = 0; root < outgoing.Length; root++)
        {
            for (var next = root; next >= 0 || path.Count > 0; )
            {
                if (next >= 0 && !isSeen[next])
                {
                    isSeen[next] = true;
                    path.Push(next);
                }

                if (!path.TryPeek(out var junction))
                    break;
                next =
                    arcsTried[junction] < outgoing[junction].Length ? outgoing[junction][arcsTried[junction]++].To : -1;
                if (next < 0)
                    finished.Push(path.Pop());
            }
        }

        var part = new int[outgoing.Length];
        foreach (var root in finished.Where(root => part[root] == 0))
        {
            part[root] = root + 1;
            for (path.Push(root); path.TryPop(out var junction); )
            {
                foreach (var arc in incoming[junction].Where(arc => part[arc.To] == 0))
                {
                    part[arc.To] = root + 1;
                    path.Push(arc.To);
                }
            }
        }

        return part;
    }
}
