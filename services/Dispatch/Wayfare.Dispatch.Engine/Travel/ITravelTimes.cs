using Wayfare.Geo;

namespace Wayfare.Dispatch.Engine.Travel;

/// <summary>How long a vehicle takes between two places. The way back may differ.</summary>
public interface ITravelTimes
{
    /// <summary>
    /// A speed that no trip beats, measured along the straight line. Searches use it to rule out far vehicles.
    /// </summary>
    double TopMetersPerSecond { get; }

    /// <summary>Whether an answer takes a search, so that it should be asked sparingly.</summary>
    bool IsCostly { get; }

    /// <summary>The time to drive from one place to another.</summary>
    double Seconds(GeoPoint from, GeoPoint to);

    /// <summary>The times from several places to one.</summary>
    double[] SecondsTo(GeoPoint[] from, GeoPoint to) => Array.ConvertAll(from, start => Seconds(start, to));

    /// <summary>How many times as long as these times a drive takes in the traffic of a certain moment.</summary>
    double SlownessAt(double time) => 1;
}
