namespace Wayfare.Geo.Streets;

/// <summary>The quickest way between two positions.</summary>
/// <param name="IsEstimated">
/// Some or all of it is a straight line, because an end lies more than 150 m from any street.
/// </param>
/// <param name="Seconds">How long it takes.</param>
/// <param name="Meters">Its length.</param>
/// <param name="Points">Its course, from end to end.</param>
public sealed record StreetPath(double Seconds, double Meters, IReadOnlyList<GeoPoint> Points, bool IsEstimated);

/// <summary>
/// Travel times of one mode. Every position can reach every other: the stretch between a position and its nearest
/// street is a straight line with the detour factor, and so is a whole trip that is shorter than its two such
/// stretches. Safe to share between threads.
/// </summary>
public sealed class StreetRouter
{
    private const double MaxMetersOffStreet = 150;

    private readonly StreetGraph graph;
    private readonly SegmentGrid grid;

    internal StreetRouter(StreetMap map, TravelMode mode)
    {
        Mode = mode;
        graph = new StreetGraph(map, mode);
        grid = new SegmentGrid(graph.Edges);
    }

    /// <summary>Whose rules and speeds it follows.</summary>
    public TravelMode Mode { get; }

    /// <summary>Whether any street is open to that mode.</summary>
    public bool HasStreets => graph.Edges.Length > 0;

    internal StreetGraph Graph => graph;

    /// <summary>Finds the nearest street to a position.</summary>
    public StreetPoint Locate(GeoPoint position) => grid.Nearest(position);

    /// <summary>From one point to many, in one search.</summary>
    public double[] SecondsFrom(StreetPoint source, IReadOnlyList<StreetPoint> targets) =>
        Seconds(source, targets, isTowardsOrigin: false);

    /// <summary>From many points to one, in one search.</summary>
    public double[] SecondsTo(StreetPoint target, IReadOnlyList<StreetPoint> sources) =>
        Seconds(target, sources, isTowardsOrigin: true);

    /// <summary>A row for each source, with one search for each point of the smaller side.</summary>
    public double[][] Matrix(IReadOnlyList<StreetPoint> sources, IReadOnlyList<StreetPoint> targets)
    {
        if (sources.Count <= targets.Count)
            return [.. sources.Select(source => SecondsFrom(source, targets))];
        var columns = targets.Select(target => SecondsTo(target, sources)).ToArray();
        return [.. sources.Select((_, row) => columns.Select(column => column[row]).ToArray())];
    }

    /// <summary>The quickest way from one point to another.</summary>
    public StreetPath Path(StreetPoint from, StreetPoint to)
    {
        var straight = from.Position.MetersTo(to.Position);
        var offStreet = from.MetersOffStreet + to.MetersOffStreet;
        var isEstimated = Math.Max(from.MetersOffStreet, to.MetersOffStreet) > MaxMetersOffStreet;
        if (straight <= offStreet)
            return new StreetPath(
                StraightLine.Seconds(straight, Mode),
                straight * StraightLine.DetourFactor,
                [from.Position, to.Position],
                isEstimated
            );
        var paths = new ShortestPaths(graph, from, isTowardsOrigin: false);
        var line = paths.LineTo(to);
        var meters =
            line.Zip(line.Skip(1), (one, next) => one.MetersTo(next)).Sum() + (offStreet * StraightLine.DetourFactor);
        return new StreetPath(
            paths.SecondsTo(to) + StraightLine.Seconds(offStreet, Mode),
            meters,
            [from.Position, .. line, to.Position],
            isEstimated
        );
    }

    private double[] Seconds(StreetPoint origin, IReadOnlyList<StreetPoint> others, bool isTowardsOrigin)
    {
        ShortestPaths? paths = null;
        var seconds = new double[others.Count];
        for (var i = 0; i < seconds.Length; i++)
        {
            var straight = origin.Position.MetersTo(others[i].Position);
            var offStreet = origin.MetersOffStreet + others[i].MetersOffStreet;
            if (straight <= offStreet)
            {
                seconds[i] = StraightLine.Seconds(straight, Mode);
            }
            else
            {
                paths ??= new ShortestPaths(graph, origin, isTowardsOrigin);
                seconds[i] = paths.SecondsTo(others[i]) + StraightLine.Seconds(offStreet, Mode);
            }
        }

        return seconds;
    }
}
