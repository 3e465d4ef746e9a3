namespace Wayfare.Geo;

/// <summary>A place on Earth in WGS 84 degrees.</summary>
/// <param name="Lat">Degrees north, from -90 to 90.</param>
/// <param name="Lon">Degrees east, from -180 to 180.</param>
public readonly record struct GeoPoint(double Lat, double Lon)
{
    /// <summary>The radius of the sphere on which distances are measured.</summary>
    public const double EarthRadiusMeters = 6_371_000;

    /// <summary>Whether both coordinates are in range.</summary>
    public bool IsOnEarth => Math.Abs(Lat) <= 90 && Math.Abs(Lon) <= 180;

    /// <summary>The great-circle distance, by the haversine formula.</summary>
    public double MetersTo(GeoPoint other)
    {
        var sinLat = Math.Sin(double.DegreesToRadians(other.Lat - Lat) / 2);
        var sinLon = Math.Sin(double.DegreesToRadians(other.Lon - Lon) / 2);
        var cosines = Math.Cos(double.DegreesToRadians(Lat)) * Math.Cos(double.DegreesToRadians(other.Lat));
        return 2
            * EarthRadiusMeters
            * Math.Asin(Math.Min(1, Math.Sqrt((sinLat * sinLat) + (cosines * sinLon * sinLon))));
    }
}
