using Wayfare.Geo.Streets;

namespace Wayfare.Geo.Hierarchies;

/// <summary>A node, and the time to it or from it.</summary>
internal readonly record struct Link(int Node, double Seconds);

/// <summary>
/// A street graph in which turn restrictions hold. Its nodes are the junctions, and one more for each beginning of a
/// restricted course, which remembers how the junction was reached: the automaton of Aho and Corasick, "Efficient
/// String Matching" (1975), over lanes. A lane is one direction of an edge: twice its index, plus one if backwards.
/// </summary>
/// <remarks>A banned turn is dear and not impossible, so that a mistake in the map cuts no street off.</remarks>
internal sealed class TurnGraph
{
    private const int NoMemory = -1;
    private const double BannedTurnSeconds = 900;
    private const double DismountSeconds = 30;

    private readonly StreetGraph graph;
    private readonly double penaltySeconds;
    private readonly List<(int Before, int Lane)> memories = [];
    private readonly Dictionary<(int Before, int Lane), int> memoryAfter = [];
    private readonly Dictionary<int, int> shorterMemories = [];
    private readonly HashSet<(int Memory, int Lane)> banned = [];
    private readonly HashSet<(int Memory, int Lane)> prescribed = [];
    private readonly HashSet<int> withPrescribedTurn = [];
    private readonly ILookup<int, int> memoriesAt;

    public TurnGraph(StreetGraph graph, TurnRestrictions restrictions, TravelMode mode)
    {
        this.graph = graph;
        penaltySeconds = mode == TravelMode.Driving ? BannedTurnSeconds : DismountSeconds;

        var laneFrom = new Dictionary<(GeoPoint Junction, GeoPoint Next), int>();
        foreach (var (index, edge) in graph.Edges.Index())
        {
            laneFrom[(edge.Points[0], edge.Points[1])] = 2 * index;
            laneFrom[(edge.Points[^1], edge.Points[^2])] = (2 * index) + 1;
        }
        foreach (var restriction in restrictions.All.Where(restriction => restriction.Mode == mode))
            Add(LanesOf(restriction.Course, laneFrom), restriction.IsOnlyWay);

        // Filling this in now leaves nothing for queries to write, so threads can share the graph.
        for (var memory = 0; memory < memories.Count; memory++)
            Shorter(memory);
        memoriesAt = Enumerable.Range(0, memories.Count).ToLookup(memory => EndOf(memories[memory].Lane));
    }

    public int NodeCount => graph.Outgoing.Length + memories.Count;

    /// <summary>
    /// The time between two shares of an edge's length. A point at the very end of a one-way edge may use that end.
    /// </summary>
    public static double Along(Edge edge, double fromShare, double toShare)
    {
        var share = Math.Abs(toShare - fromShare);
        if (share * edge.Meters < 0.01)
            return 0;
        return share * (toShare > fromShare ? edge.ForwardSeconds : edge.BackwardSeconds);
    }

    public IEnumerable<(int From, Link To)> Links() =>
        from lane in Enumerable.Range(0, 2 * graph.Edges.Length)
        where double.IsFinite(SecondsOf(lane))
        from memory in MemoriesBefore(lane)
        select (
            NodeOf(memory, StartOf(lane)),
            new Link(NodeOf(Next(memory, lane), EndOf(lane)), Penalty(memory, lane) + SecondsOf(lane))
        );

    /// <summary>The nodes that a trip from this point reaches first.</summary>
    public List<Link> Exits(StreetPoint point)
    {
        var exits = new List<Link>(2);
        for (var side = 0; side < 2; side++)
        {
            var lane = (2 * point.Edge) + side;
            var seconds = Along(graph.Edges[point.Edge], point.Share, 1 - side);
            exits.Add(new(NodeOf(seconds > 0 ? Next(NoMemory, lane) : NoMemory, EndOf(lane)), seconds));
        }
        return exits;
    }

    /// <summary>The nodes that a trip to this point passes last.</summary>
    public List<Link> Entries(StreetPoint point)
    {
        var entries = new List<Link>(2);
        for (var side = 0; side < 2; side++)
        {
            var lane = (2 * point.Edge) + side;
            var seconds = Along(graph.Edges[point.Edge], side, point.Share);
            foreach (var memory in MemoriesBefore(lane))
                entries.Add(new(NodeOf(memory, StartOf(lane)), seconds > 0 ? Penalty(memory, lane) + seconds : 0));
        }
        return entries;
    }

    /// <summary>Empty unless the whole course is open to this mode.</summary>
    private List<int> LanesOf(GeoPoint[] course, Dictionary<(GeoPoint, GeoPoint), int> laneFrom)
    {
        if (!laneFrom.TryGetValue((course[1], course[0]), out var wayBack))
            return [];

        List<int> lanes = [wayBack ^ 1];
        for (var at = 1; at < course.Length - 1; at += graph.Edges[lanes[^1] / 2].Points.Length - 1)
        {
            if (!laneFrom.TryGetValue((course[at], course[at + 1]), out var lane))
                return [];
            lanes.Add(lane);
        }
        return lanes.TrueForAll(lane => double.IsFinite(SecondsOf(lane))) ? lanes : [];
    }

    private void Add(List<int> lanes, bool isOnlyWay)
    {
        if (lanes.Count == 0)
            return;

        var memory = NoMemory;
        foreach (var lane in lanes.SkipLast(1))
        {
            if (memoryAfter.TryAdd((memory, lane), memories.Count))
                memories.Add((memory, lane));
            memory = memoryAfter[(memory, lane)];
        }
        (isOnlyWay ? prescribed : banned).Add((memory, lanes[^1]));
        if (isOnlyWay)
            withPrescribedTurn.Add(memory);
    }

    private int Next(int memory, int lane)
    {
        if (memoryAfter.TryGetValue((memory, lane), out var next))
            return next;
        return memory == NoMemory ? NoMemory : Next(Shorter(memory), lane);
    }

    /// <summary>The longest end of this memory that begins another restricted course.</summary>
    private int Shorter(int memory)
    {
        if (!shorterMemories.TryGetValue(memory, out var shorter))
        {
            var (before, lane) = memories[memory];
            shorter = before == NoMemory ? NoMemory : Next(Shorter(before), lane);
            shorterMemories[memory] = shorter;
        }
        return shorter;
    }

    private double Penalty(int memory, int lane)
    {
        for (; memory != NoMemory; memory = Shorter(memory))
        {
            if (
                banned.Contains((memory, lane))
                || (withPrescribedTurn.Contains(memory) && !prescribed.Contains((memory, lane)))
            )
                return penaltySeconds;
        }
        return 0;
    }

    private IEnumerable<int> MemoriesBefore(int lane) => memoriesAt[StartOf(lane)].Prepend(NoMemory);

    private int NodeOf(int memory, int junction) => memory == NoMemory ? junction : graph.Outgoing.Length + memory;

    private int StartOf(int lane) => EndOf(lane ^ 1);

    private int EndOf(int lane) => lane % 2 == 0 ? graph.Edges[lane / 2].To : graph.Edges[lane / 2].From;

    private double SecondsOf(int lane) =>
        lane % 2 == 0 ? graph.Edges[lane / 2].ForwardSeconds : graph.Edges[lane / 2].BackwardSeconds;
}
