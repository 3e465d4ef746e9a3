using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace Wayfare.Geo.Streets;

/// <summary>Geometry on a scale at which the Earth is flat.</summary>
internal static class Polyline
{
    public const double MetersPerDegree = GeoPoint.EarthRadiusMeters * Math.PI / 180;

    /// <summary>
    /// The point of a segment that is nearest to another point, as a share of the segment, and its distance.
    /// </summary>
    public static (double Share, double Meters) Project(
        GeoPoint point,
        GeoPoint from,
        GeoPoint to,
        double cosineOfLatitude
    )
    {
        var x = (point.Lon - from.Lon) * cosineOfLatitude;
        var y = point.Lat - from.Lat;
        var dx = (to.Lon - from.Lon) * cosineOfLatitude;
        var dy = to.Lat - from.Lat;
        var share = dx == 0 && dy == 0 ? 0 : Math.Clamp(((x * dx) + (y * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
        x -= (share * dx);
        y -= (share * dy);
        return (share, MetersPerDegree * Math.Sqrt((x * x) + (y * y)));
    }

    public static GeoPoint Between(GeoPoint from, GeoPoint to, double share) =>
        new(from.Lat + (share * (to.Lat - from.Lat)), from.Lon + (share * (to.Lon - from.Lon)));

    public static double CosineAt(GeoPoint point) => Math.Cos(double.DegreesToRadians(point.Lat));

    /// <summary>Drops the points that move the line by less than the tolerance.</summary>
    public static GeoPoint[] Simplify(GeoPoint[] points, double toleranceMeters)
    {
        var cosine = CosineAt(points[0]);
        var flat = new Coordinate[points.Length];
        for (var i = 0; i < points.Length; i++)
        {
            // M carries the point's index, so that the result has the very same points.
            flat[i] = new CoordinateM(points[i].Lon * cosine, points[i].Lat, m: i);
        }

        var kept = DouglasPeuckerLineSimplifier.Simplify(flat, toleranceMeters / MetersPerDegree);
        return Array.ConvertAll(kept, coordinate => points[(int)coordinate.M]);
    }
}
