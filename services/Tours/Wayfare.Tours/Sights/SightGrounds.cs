using Wayfare.Contracts;
using Wayfare.Geo;
using Wayfare.Tours.Travel;

namespace Wayfare.Tours.Sights;

/// <summary>The ground that a sight covers, and what its tags say of getting onto it.</summary>
/// <param name="Lines">Its points, lines or rings. Never empty.</param>
internal sealed record SightGrounds(IReadOnlyList<IReadOnlyList<GeoPoint>> Lines)
{
    private readonly GeoPoint southWest = Corner(Lines, Enumerable.Min);
    private readonly GeoPoint northEast = Corner(Lines, Enumerable.Max);

    /// <summary>One pays or passes a gate to get in.</summary>
    public bool IsGated { get; init; }

    /// <summary>A ride or an animal's enclosure, which is nearly always part of a park.</summary>
    public bool IsRide { get; init; }

    public bool IsArea => Lines.Any(IsRing);

    public double BoxArea => (northEast.Lat - southWest.Lat) * (northEast.Lon - southWest.Lon);

    public (double South, double North) Latitudes => (southWest.Lat, northEast.Lat);

    /// <summary>Only for comparing sights with each other: it may lie in a river, or behind a wall.</summary>
    public GeoPoint Middle => new((southWest.Lat + northEast.Lat) / 2, (southWest.Lon + northEast.Lon) / 2);

    public static SightGrounds At(Position position) => new([new[] { position.ToPoint() }]);

    /// <summary>The entrance that is nearest to its middle, or else the nearest of its own points.</summary>
    public Position WayIn(IReadOnlyList<GeoPoint> entrances)
    {
        var points = entrances.Count > 0 ? entrances : Lines.SelectMany(line => line);
        var nearest = points.MinBy(Middle.MetersTo);
        return new Position(nearest.Lat, nearest.Lon);
    }

    /// <summary>By the even-odd rule, so a courtyard that is mapped as a hole is outside.</summary>
    public bool Contains(GeoPoint point)
    {
        if (point.Lon < southWest.Lon || point.Lon > northEast.Lon)
            return false;
        var crossings = Lines
            .Where(IsRing)
            .SelectMany(ring => ring.Zip(ring.Skip(1)))
            .Count(side => PassesEastOf(point, side.First, side.Second));
        return crossings % 2 == 1;
    }

    private static bool IsRing(IReadOnlyList<GeoPoint> line) => line.Count > 3 && line[0] == line[^1];

    private static bool PassesEastOf(GeoPoint point, GeoPoint from, GeoPoint to) =>
        (from.Lat > point.Lat) != (to.Lat > point.Lat)
        && point.Lon < from.Lon + ((to.Lon - from.Lon) * (point.Lat - from.Lat) / (to.Lat - from.Lat));

    private static GeoPoint Corner(IReadOnlyList<IReadOnlyList<GeoPoint>> lines, Func<IEnumerable<double>, double> pick)
    {
        var points = lines.SelectMany(line => line).ToList();
        return new GeoPoint(pick(points.Select(point => point.Lat)), pick(points.Select(point => point.Lon)));
    }
}
