namespace Wayfare.Dispatch.Engine.Travel;

/// <summary>What completed rides have shown of one hour of the week.</summary>
/// <param name="Rides">How many rides it rests on, with the older ones fading.</param>
/// <param name="LogSlowness">The sum over them of the logarithm of the real time over the map's.</param>
public readonly record struct HourOfTraffic(double Rides, double LogSlowness);

/// <summary>
/// A speed factor for each hour of the week, from Monday 0:00: the geometric mean of the map's time over the real one.
/// An hour with few rides leans on the mean of all hours, and that on the map. It never changes.
/// </summary>
public sealed class HourlySpeeds
{
    /// <summary>The hours of a week.</summary>
    public const int Count = 7 * 24;

    private const double AssumedRides = 5;
    private const double RememberedRides = 200;
    private const double ShortestRideSeconds = 120;

    // A ride this far from the map's time had a stop or a detour, or its driver pressed a button at the wrong moment.
    private const double LeastSlowness = 0.4;
    private const double MostSlowness = 4;

    private readonly double meanLogSlowness;

    /// <summary>Takes what was learned before.</summary>
    /// <param name="hours">All the hours, or none.</param>
    public HourlySpeeds(IReadOnlyList<HourOfTraffic> hours)
    {
        Hours = hours.Count == Count ? hours : new HourOfTraffic[Count];
        meanLogSlowness = Hours.Sum(hour => hour.LogSlowness) / (Hours.Sum(hour => hour.Rides) + (4 * AssumedRides));
    }

    /// <summary>What is known of each hour.</summary>
    public IReadOnlyList<HourOfTraffic> Hours { get; }

    /// <summary>The speed in an hour of the week, as a share of the map's.</summary>
    public double FactorIn(int hour) =>
        Math.Exp(-(Hours[hour].LogSlowness + (AssumedRides * meanLogSlowness)) / (Hours[hour].Rides + AssumedRides));

    /// <summary>These speeds and one more ride, unless it is too short or too odd to tell anything.</summary>
    public HourlySpeeds With(int hour, double mapSeconds, double realSeconds)
    {
        var slowness = realSeconds / mapSeconds;
        if (mapSeconds < ShortestRideSeconds || slowness is not (>= LeastSlowness and <= MostSlowness))
            return this;

        const double Kept = 1 - (1 / RememberedRides);
        HourOfTraffic[] hours = [.. Hours];
        hours[hour] = new((Kept * hours[hour].Rides) + 1, (Kept * hours[hour].LogSlowness) + Math.Log(slowness));
        return new(hours);
    }
}
