using Wayfare.Geo;

namespace Wayfare.Dispatch.Engine.Travel;

/// <summary>Great-circle travel at one speed.</summary>
public sealed class StraightLines(double metersPerSecond) : ITravelTimes
{
    /// <inheritdoc/>
    public double TopMetersPerSecond => metersPerSecond;

    /// <inheritdoc/>
    public bool IsCostly => false;

    /// <inheritdoc/>
    public double Seconds(GeoPoint from, GeoPoint to) => from.MetersTo(to) / metersPerSecond;
}
