using Wayfare.Geo;

namespace Wayfare.Dispatch.Engine.Travel;

/// <summary>Great-circle travel at one speed.</summary>
public sealed class StraightLines(double metersPerSecond) : ITravelTimes
{
    public double TopMetersPerSecond => metersPerSecond;

    public bool IsCostly => false;

    public double Seconds(GeoPoint from, GeoPoint to) => from.MetersTo(to) / metersPerSecond;
}
