using Wayfare.Contracts;
using Wayfare.Geo;

namespace Wayfare.Tours.Travel;

internal static class Positions
{
    public static GeoPoint ToPoint(this Position position) => new(position.Lat, position.Lon);

    /// <summary>To a tenth of a metre, which keeps lines short in JSON.</summary>
    public static Position ToPosition(this GeoPoint point) => new(Math.Round(point.Lat, 6), Math.Round(point.Lon, 6));
}
