using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Wayfare.Geo.Visitors;

/// <summary>Tells whether a straight line crosses water that is too large to walk round.</summary>
internal sealed class Shorelines
{
    private const double PondMeters = 300;

    private readonly STRtree<LineSegment> segments = new();

    public Shorelines(Terrain terrain)
    {
        var lines = terrain
            .Features.Where(feature => feature.Kind is TerrainKind.Water or TerrainKind.Shore or TerrainKind.River)
            .SelectMany(feature => feature.Lines.Where(line => feature.Kind != TerrainKind.Water || IsLarge(line)));
        foreach (var line in lines)
        {
            foreach (var segment in line.Zip(line.Skip(1), Between))
                segments.Insert(new Envelope(segment.P0, segment.P1), segment);
        }
        segments.Build();
    }

    public bool LieBetween(GeoPoint from, GeoPoint to)
    {
        var line = Between(from, to);
        return segments.Query(new Envelope(line.P0, line.P1)).Any(shore => shore.Intersection(line) is not null);
    }

    private static bool IsLarge(IReadOnlyList<GeoPoint> ring) =>
        ring.Any(point => point.MetersTo(ring[0]) > PondMeters);

    private static LineSegment Between(GeoPoint from, GeoPoint to) => new(from.Lon, from.Lat, to.Lon, to.Lat);
}
