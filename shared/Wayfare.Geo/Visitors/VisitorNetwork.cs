using Wayfare.Geo.Streets;

namespace Wayfare.Geo.Visitors;

/// <summary>
/// One mode's streets, cut at the barriers that stop it and joined by its ferries. Islands are kept, each with its own
/// number.
/// </summary>
internal sealed class VisitorNetwork
{
    /// <summary>Timetables are not known, so boarding takes this long.</summary>
    public const double FerryWaitSeconds = 600;

    private readonly List<Edge> edges = [];
    private readonly Dictionary<GeoPoint, int> piers = [];
    private readonly int[] parts;
    private int junctionCount;

    public VisitorNetwork(StreetMap streets, Terrain terrain, TravelMode mode)
    {
        IEnumerable<IReadOnlyList<GeoPoint>> Barring(TerrainKind kind) =>
            terrain.Of(kind).Where(feature => !feature.Access.Admits(mode)).SelectMany(feature => feature.Lines);

        var barriers = Barring(TerrainKind.Barrier).Select(line => line[0]).ToHashSet();
        var closed = Barring(TerrainKind.ClosedWay).SelectMany(line => line.Zip(line.Skip(1))).ToHashSet();
        var ferries = terrain.Of(TerrainKind.Ferry).Where(ferry => ferry.Access.Admits(mode)).ToList();
        var walkways = terrain.Of(TerrainKind.Pier).Where(pier => pier.Access.Admits(mode)).ToList();
        var links = ferries.Concat(walkways).SelectMany(link => link.Lines.SelectMany(line => line)).ToHashSet();
        foreach (var edge in StreetGraph.Split(streets, mode, out junctionCount))
        {
            if (!closed.Contains((edge.Points[0], edge.Points[1])))
                AddStreet(edge, barriers, links);
        }
        foreach (var line in walkways.SelectMany(pier => pier.Lines))
            AddPier(line, barriers, mode == TravelMode.StepFree ? mode : TravelMode.Walking);
        AddFerries(ferries);

        Edge[] all = [.. edges];
        parts = StreetGraph.StrongParts(
            StreetGraph.Adjacency(all, junctionCount, isReversed: false),
            StreetGraph.Adjacency(all, junctionCount, isReversed: true)
        );
        Graph = new StreetGraph([.. all.Where(edge => parts[edge.From] == parts[edge.To])], junctionCount);
        MainPart = Graph
            .Edges.AggregateBy(PartOf, 0.0, (meters, edge) => meters + edge.Meters)
            .OrderByDescending(part => part.Value)
            .FirstOrDefault()
            .Key;
    }

    public StreetGraph Graph { get; }

    /// <summary>The part with the greatest length.</summary>
    public int MainPart { get; }

    /// <summary>The name of the ferry on each stretch of water, in both directions.</summary>
    public Dictionary<(GeoPoint, GeoPoint), string> FerryOn { get; } = [];

    public int PartOf(Edge edge) => parts[edge.From];

    public static double MetersOf(GeoPoint[] line) => line.Zip(line.Skip(1), (from, to) => from.MetersTo(to)).Sum();

    private void AddStreet(Edge edge, HashSet<GeoPoint> barriers, HashSet<GeoPoint> links)
    {
        var points = edge.Points;
        int JunctionAt(int index)
        {
            // Each side of a barrier ends at a junction of its own.
            if (barriers.Contains(points[index]))
                return junctionCount++;
            var isInner = index > 0 && index < points.Length - 1;
            if (isInner)
                return piers.TryAdd(points[index], junctionCount) ? junctionCount++ : piers[points[index]];
            var junction = index == 0 ? edge.From : edge.To;
            if (links.Contains(points[index]))
                piers[points[index]] = junction;
            return junction;
        }

        for (int first = 0, last = 1; last < points.Length; last++)
        {
            if (last < points.Length - 1 && !barriers.Contains(points[last]) && !links.Contains(points[last]))
                continue;
            var piece = points[first..(last + 1)];
            var meters = piece.Length == points.Length ? edge.Meters : MetersOf(piece);
            var share = Math.Max(1e-9, meters) / Math.Max(1e-9, edge.Meters);
            edges.Add(
                edge with
                {
                    From = JunctionAt(first),
                    To = JunctionAt(last),
                    Points = piece,
                    Meters = meters,
                    ForwardSeconds = edge.ForwardSeconds * share,
                    BackwardSeconds = edge.BackwardSeconds * share,
                }
            );
            first = last;
        }
    }

    private void AddPier(IReadOnlyList<GeoPoint> line, HashSet<GeoPoint> barriers, TravelMode pace)
    {
        int JunctionAt(GeoPoint point) =>
            barriers.Contains(point) || piers.TryAdd(point, junctionCount) ? junctionCount++ : piers[point];

        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            var meters = from.MetersTo(to);
            var seconds = meters / StraightLine.MetersPerSecond(pace);
            edges.Add(
                new Edge(JunctionAt(from), JunctionAt(to), [from, to], meters, seconds, seconds, IsPassingOnly: true)
            );
        }
    }

    /// <summary>
    /// Ferries' ways join on the water only at their ends: where two lines merely cross, nobody changes boats.
    /// </summary>
    private void AddFerries(List<TerrainFeature> ferries)
    {
        var ends = ferries.SelectMany(ferry => new[] { ferry.Lines[0][0], ferry.Lines[0][^1] }).ToHashSet();
        var afloat = new Dictionary<GeoPoint, int>();
        int JunctionAt(GeoPoint point)
        {
            if (!afloat.TryAdd(point, junctionCount))
                return afloat[point];
            if (piers.TryGetValue(point, out var pier))
                edges.Add(new Edge(pier, junctionCount, [point, point], 0, FerryWaitSeconds, 0, IsPassingOnly: true));
            return junctionCount++;
        }

        foreach (var ferry in ferries)
        {
            GeoPoint[] points = [.. ferry.Lines[0]];
            var secondsPerMeter = ferry.Seconds / Math.Max(1, MetersOf(points));
            for (int first = 0, last = 1; last < points.Length; last++)
            {
                FerryOn[(points[last - 1], points[last])] = ferry.Name;
                FerryOn[(points[last], points[last - 1])] = ferry.Name;
                if (!ends.Contains(points[last]) && !piers.ContainsKey(points[last]))
                    continue;
                var piece = points[first..(last + 1)];
                var meters = MetersOf(piece);
                var seconds = meters * secondsPerMeter;
                var from = JunctionAt(piece[0]);
                var to = JunctionAt(piece[^1]);
                edges.Add(new Edge(from, to, piece, meters, seconds, seconds, IsPassingOnly: true));
                first = last;
            }
        }
    }
}
