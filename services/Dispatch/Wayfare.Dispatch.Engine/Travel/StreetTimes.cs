using Wayfare.Geo;
using Wayfare.Geo.Streets;

namespace Wayfare.Dispatch.Engine.Travel;

/// <summary>
/// Travel over streets, where one-way streets make the way back differ. It is safe to share between fleets.
/// </summary>
public sealed class StreetTimes(StreetRouter router) : ITravelTimes
{
    /// <inheritdoc/>
    public double TopMetersPerSecond => 30;

    /// <inheritdoc/>
    public bool IsCostly => true;

    /// <inheritdoc/>
    public double Seconds(GeoPoint from, GeoPoint to) => SecondsTo([from], to)[0];

    /// <inheritdoc/>
    public double[] SecondsTo(GeoPoint[] from, GeoPoint to) =>
        from.Length == 0 ? [] : router.SecondsTo(router.Locate(to), Array.ConvertAll(from, router.Locate));
}
