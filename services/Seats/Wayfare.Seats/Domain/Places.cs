using Wayfare.Contracts;
using Wayfare.Geo;

namespace Wayfare.Seats.Domain;

/// <summary>When two stops count as one station, or as a walk apart.</summary>
internal static class Places
{
    /// <summary>Feeds put one station's point anywhere on its grounds.</summary>
    public const double SameStationMeters = 1000;

    /// <summary>As the crow flies.</summary>
    public const double MaxWalkMeters = 600;

    public const double SameSpotMeters = 100;

    /// <summary>Null if either position is missing.</summary>
    public static double? MetersBetween(Position? first, Position? second) =>
        first is null || second is null
            ? null
            : new GeoPoint(first.Lat, first.Lon).MetersTo(new GeoPoint(second.Lat, second.Lon));

    /// <summary>Whether stops with equal ids, from different sources, are one station.</summary>
    public static bool MayBeOneStation(Position? first, Position? second) =>
        MetersBetween(first, second) is null or <= SameStationMeters;

    /// <summary>
    /// Whether a stop of one version of a feed is a stop of another. Ids, names and positions each change at times, so
    /// two of the three must agree.
    /// </summary>
    public static bool AreOneAcrossVersions(bool haveOneId, string? firstName, string? secondName, double? meters)
    {
        var haveOneName = firstName is not null && firstName.Equals(secondName, StringComparison.OrdinalIgnoreCase);
        if (meters is null or <= SameStationMeters && (haveOneId || haveOneName))
            return true;

        return (haveOneId && haveOneName) || (meters <= SameSpotMeters && firstName is null && secondName is null);
    }
}
