using Wayfare.Data;
using Wayfare.Dispatch.Engine.Travel;

namespace Wayfare.Dispatch.Storage;

/// <summary>One item of the JSON in <c>fleets.speeds</c>, which lists the hours of the week from Monday 0:00.</summary>
internal sealed record StoredHourOfTraffic(double Rides, double LogSlowness)
{
    public static string Write(HourlySpeeds speeds) =>
        StoredJson.ToText(speeds.Hours.Select(hour => new StoredHourOfTraffic(hour.Rides, hour.LogSlowness)).ToList());

    public static HourlySpeeds Read(string? json) =>
        new(
            StoredJson
                .Read<List<StoredHourOfTraffic>>(json ?? "[]")
                .ConvertAll(hour => new HourOfTraffic(hour.Rides, hour.LogSlowness))
        );
}
