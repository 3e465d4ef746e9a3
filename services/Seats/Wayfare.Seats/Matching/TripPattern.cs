using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Matching;

/// <summary>
/// A trip's stations and times, which all its dates share. Stations are named as the new feed names them.
/// </summary>
/// <param name="Arrivals">Seconds from the first departure. The first call's is 0.</param>
/// <param name="Departures">Seconds from the first departure. The last call's is its arrival.</param>
internal sealed record TripPattern(string[] Stations, int[] Arrivals, int[] Departures, string? Number, string? Name)
{
    /// <summary>Equal for trips that differ at most in their first departure, id and name.</summary>
    public string Key { get; } =
        $"{Number}\n{string.Join('\n', Stations)}\n{string.Join(' ', Arrivals)}\n{string.Join(' ', Departures)}";

    public static TripPattern Of(IReadOnlyList<Call> calls, Func<Call, string> stationOf, string? number, string? name)
    {
        int SecondsOf(DateTimeOffset time) => (int)(time - calls[0].Departure).TotalSeconds;

        int[] arrivals = [.. calls.Select(call => SecondsOf(call.Arrival))];
        int[] departures = [.. calls.Select(call => SecondsOf(call.Departure))];
        arrivals[0] = 0;
        departures[^1] = arrivals[^1];
        return new TripPattern([.. calls.Select(stationOf)], arrivals, departures, number, name);
    }
}

/// <summary>A trip on one date, in the old version of a feed or the new.</summary>
/// <param name="start">Its first departure, in Unix seconds.</param>
internal sealed class DatedTrip(TripRunId id, TripPattern pattern, long start)
{
    public TripRunId Id => id;

    public TripPattern Pattern => pattern;

    public long StartSeconds => start;

    /// <summary>For an old trip: the stored run that it belongs to, if it has one.</summary>
    public RunDefinition? Run { get; init; }

    /// <summary>The trip of the other version that it has been matched with.</summary>
    public DatedTrip? Partner { get; set; }
}
