using Wayfare.Geo;
using Wayfare.Geo.Hierarchies;
using Wayfare.Geo.Streets;

namespace Wayfare.Dispatch.Engine.Travel;

/// <summary>
/// One fleet's travel over streets, with turn restrictions and the traffic of each hour of the week. Times are seconds
/// since 1970. Any thread may ask while one learns.
/// </summary>
/// <param name="zone">Whose hours the traffic keeps.</param>
/// <param name="speedFactor">The fleet's speed as a share of the map's, before anything is learned.</param>
public sealed class TrafficTimes(StreetHierarchy streets, TimeZoneInfo zone, double speedFactor, HourlySpeeds speeds)
    : ITravelTimes
{
    // Every zone's hours begin at a quarter of an hour.
    private const double QuarterSeconds = 900;

    private Slowness? latest;

    /// <summary>What has been learned.</summary>
    public HourlySpeeds Speeds { get; private set; } = speeds;

    /// <inheritdoc/>
    public double TopMetersPerSecond =>
        streets.Mode == TravelMode.Driving ? 30 : StraightLine.MetersPerSecond(streets.Mode);

    /// <inheritdoc/>
    public bool IsCostly => true;

    /// <inheritdoc/>
    public double Seconds(GeoPoint from, GeoPoint to) => SecondsTo([from], to)[0];

    /// <inheritdoc/>
    public double[] SecondsTo(GeoPoint[] from, GeoPoint to) => streets.SecondsTo(to, from);

    /// <inheritdoc/>
    public double SlownessAt(double time)
    {
        var quarter = Math.Floor(time / QuarterSeconds);
        var known = latest;
        if (known is null || known.Quarter != quarter || known.Speeds != Speeds)
        {
            known = new(quarter, Speeds, 1 / (speedFactor * Speeds.FactorIn(HourOfWeek(time))));
            latest = known;
        }
        return known.Value;
    }

    /// <summary>Learns from a drive that was really made.</summary>
    public void Learn(GeoPoint from, GeoPoint to, double leftAt, double arrivedAt) =>
        Speeds = Speeds.With(HourOfWeek(leftAt), Seconds(from, to) / speedFactor, arrivedAt - leftAt);

    private int HourOfWeek(double time)
    {
        var local = TimeZoneInfo.ConvertTime(DateTimeOffset.UnixEpoch.AddSeconds(time), zone);
        return (24 * (((int)local.DayOfWeek + 6) % 7)) + local.Hour;
    }

    private sealed record Slowness(double Quarter, HourlySpeeds Speeds, double Value);
}
