using Wayfare.Dispatch.Engine.KTaxi;
using Wayfare.Dispatch.Engine.Travel;
using Wayfare.Geo;
using Wayfare.Geo.Streets;
using Wayfare.Input;

namespace Wayfare.Dispatch.Files;

/// <summary>
/// An instance of the k-taxi model whose places are numbered from 0, be they a graph's vertices or the distinct points
/// of a trip file.
/// </summary>
internal sealed record ReplayCase(IMetric<int> Metric, int Places, int[] Starts, Trip<int>[] Trips)
{
    public const int MaxVertices = 5_000;
    public const int MaxEdges = 200_000;
    public const int MaxTripsOnStreets = 2_000;

    private const double LongestEdge = 1e12;

    private static readonly Column From = Column.Required("from", "source", "origin", "pickup", "a", "u");
    private static readonly Column To = Column.Required("to", "target", "destination", "dropoff", "b", "v");
    private static readonly Column Length = Column.Required("length", "km", "distance", "weight", "cost");

    /// <param name="streets">With them the cost is driving time, and without them great-circle distance.</param>
    public static ReplayCase OnCoordinates(TripFile file, int taxis, StreetMap? streets = null)
    {
        if (streets is not null && file.Trips.Length > MaxTripsOnStreets)
            throw new BadInputException(
                "--streets",
                $"A replay on streets is limited to {MaxTripsOnStreets} trips. Use --first."
            );
        var numbers = new OrderedDictionary<GeoPoint, int>();
        Trip<int>[] trips =
        [
            .. file.Trips.Select(trip => new Trip<int>(Number(numbers, trip.Pickup), Number(numbers, trip.Dropoff))),
        ];
        GeoPoint[] points = [.. numbers.Keys];
        IMetric<int> metric = streets is null
            ? new NumberedPoints(Array.ConvertAll(points, point => new SpherePoint(point)))
            : new StreetMinutes(streets.RouterFor(TravelMode.Driving), points);
        return new(metric, points.Length, AtPickups(trips, taxis), trips);
    }

    /// <param name="starts">The taxis' vertices. Without them, taxi i starts at trip i's pickup.</param>
    public static ReplayCase OnGraph(InputFile edgeFile, InputFile tripFile, int taxis, int first, string[]? starts)
    {
        var (graph, numbers) = ReadGraph(edgeFile);
        using var table = Table.Open(tripFile, new TableOptions { MaxRows = TripFile.MaxTrips }, From, To);
        int Vertex(Column column) =>
            numbers.TryGetValue(table.Label(column), out var vertex)
                ? vertex
                : throw table.Error(column, $"is not a vertex of {edgeFile.Name}.");
        var trips = new List<Trip<int>>();
        while (trips.Count < first && table.Read())
            trips.Add(new(Vertex(From), Vertex(To)));
        if (trips.Count == 0)
            throw new BadInputException(tripFile.Name, "The file has no trips below its header.");
        if (starts is not null && starts.Length != taxis)
            throw new BadInputException("--starts", $"It names {starts.Length} vertices for {taxis} taxis.");

        int Start(string name) =>
            numbers.TryGetValue(name, out var vertex)
                ? vertex
                : throw new BadInputException("--starts", $"{Quoted.Text(name)} is not a vertex of {edgeFile.Name}.");
        return new(
            graph,
            graph.Vertices,
            starts is null ? AtPickups(trips, taxis) : Array.ConvertAll(starts, Start),
            [.. trips]
        );
    }

    /// <summary>The kilometres that a result drives, also where its cost is in minutes.</summary>
    public (double Empty, double Loaded) Kilometers(ReplayResult result)
    {
        if (Metric is not StreetMinutes streets)
            return (result.EmptyDistance, result.LoadedDistance);
        var places = Starts.ToArray();
        var empty = 0.0;
        foreach (var (trip, taxi) in Trips.Zip(result.Taxis))
        {
            empty += streets.Kilometers(places[taxi], trip.Pickup);
            places[taxi] = trip.Dropoff;
        }

        return (empty, Trips.Sum(trip => streets.Kilometers(trip.Pickup, trip.Dropoff)));
    }

    private static (WeightedGraph Graph, OrderedDictionary<string, int> Numbers) ReadGraph(InputFile file)
    {
        var numbers = new OrderedDictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var edges = new List<(int, int, double)>();
        using var table = Table.Open(file, new TableOptions { MaxRows = MaxEdges }, From, To, Length);
        while (table.Read())
        {
            var length = table.Number(Length);
            if (length is not (>= 0 and <= LongestEdge))
                throw table.Error(Length, "is not between 0 and 10¹².");
            edges.Add((Number(numbers, table.Label(From)), Number(numbers, table.Label(To)), length));
            if (numbers.Count > MaxVertices)
                throw table.Error($"The graph has more than the limit of {MaxVertices} vertices.");
        }

        var graph = new WeightedGraph(numbers.Count, edges);
        if (numbers.FirstOrDefault(vertex => double.IsInfinity(graph.Distance(vertex.Value, 0))).Key is { } cutOff)
            throw new BadInputException(
                file.Name,
                $"No path joins {Quoted.Text(numbers.GetAt(0).Key)} and {Quoted.Text(cutOff)}. The graph must be connected."
            );
        return (graph, numbers);
    }

    private static int[] AtPickups(IReadOnlyList<Trip<int>> trips, int taxis) =>
        [.. Enumerable.Range(0, taxis).Select(taxi => trips[taxi % trips.Count].Pickup)];

    private static int Number<TPlace>(OrderedDictionary<TPlace, int> numbers, TPlace place)
        where TPlace : notnull => numbers.TryAdd(place, numbers.Count) ? numbers.Count - 1 : numbers[place];

    private sealed class NumberedPoints(SpherePoint[] points) : IMetric<int>
    {
        public double Distance(int from, int to) => points[from].MetersTo(points[to]) / 1000;
    }
}
