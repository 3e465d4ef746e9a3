using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Polygonize;
using Wayfare.Geo.Streets;

namespace Wayfare.Geo.Visitors;

/// <summary>
/// Finds the sea, and rivers whose banks an extract holds only in part, for drawing. The shores cut the extract's box
/// into faces, and a face with next to no streets is water.
/// </summary>
public static class OpenWater
{
    /// <summary>Bridges, piers and tunnels put some streets on the water too.</summary>
    private const double ShareOfMeanDensity = 0.25;

    /// <summary>Each area as its rings.</summary>
    public static IReadOnlyList<IReadOnlyList<IReadOnlyList<GeoPoint>>> Of(StreetMap streets, Terrain terrain)
    {
        var shores = terrain.Of(TerrainKind.Shore).SelectMany(shore => shore.Lines).Select(LineOf).ToList();
        if (shores.Count == 0 || streets.NodeCount == 0)
            return [];
        var points = Enumerable.Range(0, streets.NodeCount).Select(streets.PositionOf).ToList();
        var (south, north) = VisitorRouter.Covered(points.Select(point => point.Lat));
        var (west, east) = VisitorRouter.Covered(points.Select(point => point.Lon));
        var box = new Envelope(west, east, south, north);
        if (box.Area == 0)
            return [];

        var faces = new Polygonizer();
        faces.Add(OverlayNGRobust.Union([.. shores, GeometryFactory.Default.ToGeometry(box).Boundary]));
        var nodes = points.ConvertAll(point => new Coordinate(point.Lon, point.Lat));
        bool IsWater(Polygon face)
        {
            var locator = new IndexedPointInAreaLocator(face);
            var bounds = face.EnvelopeInternal;
            var inside = nodes.Count(node => bounds.Contains(node) && locator.Locate(node) == Location.Interior);
            return inside / face.Area < ShareOfMeanDensity * nodes.Count / box.Area;
        }

        // A small face without streets is an islet or a sliver.
        var large = faces.GetPolygons().OfType<Polygon>().Where(face => face.Area > box.Area / 200);
        return [.. large.Where(IsWater).Select(face => face.Holes.Prepend(face.Shell).Select(PointsOf).ToList())];
    }

    private static LineString LineOf(IReadOnlyList<GeoPoint> line) =>
        new([.. line.Select(point => new Coordinate(point.Lon, point.Lat))]);

    private static GeoPoint[] PointsOf(LinearRing ring) =>
        Array.ConvertAll(ring.Coordinates, point => new GeoPoint(point.Y, point.X));
}
