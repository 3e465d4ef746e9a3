using Wayfare.Geo;

namespace Wayfare.Dispatch.Engine.Travel;

/// <summary>A place as a unit vector, which makes great-circle distances cheap.</summary>
public readonly struct SpherePoint
{
    private readonly double x;
    private readonly double y;
    private readonly double z;

    /// <summary>Prepares a place for many measurements.</summary>
    public SpherePoint(GeoPoint point)
    {
        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(point.Lat));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(point.Lon));
        x = cosLat * cosLon;
        y = cosLat * sinLon;
        z = sinLat;
    }

    /// <summary>The great-circle distance.</summary>
    public double MetersTo(in SpherePoint other)
    {
        var dx = x - other.x;
        var dy = y - other.y;
        var dz = z - other.z;
        var squared = (dx * dx) + (dy * dy) + (dz * dz);

        // Below 60 km, three terms of the arcsine's series are exact to a double's precision.
        var angle =
            squared < 1e-4
                ? Math.Sqrt(squared) * (1 + (squared * ((1.0 / 24) + (squared * (3.0 / 640)))))
                : 2 * Math.Asin(Math.Min(1, Math.Sqrt(squared) / 2));
        return angle * GeoPoint.EarthRadiusMeters;
    }

    /// <summary>The place this far along the great circle to the target, or the target if that is nearer.</summary>
    internal static GeoPoint Towards(GeoPoint start, GeoPoint target, double meters)
    {
        SpherePoint from = new(start);
        SpherePoint to = new(target);
        var whole = from.MetersTo(to);
        if (whole <= meters)
            return target;
        var stay = Math.Sin((whole - meters) / GeoPoint.EarthRadiusMeters);
        var go = Math.Sin(meters / GeoPoint.EarthRadiusMeters);
        var x = (stay * from.x) + (go * to.x);
        var y = (stay * from.y) + (go * to.y);
        var z = (stay * from.z) + (go * to.z);
        return new(
            double.RadiansToDegrees(Math.Atan2(z, Math.Sqrt((x * x) + (y * y)))),
            double.RadiansToDegrees(Math.Atan2(y, x))
        );
    }
}
