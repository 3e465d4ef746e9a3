using NodaTime;
using Wayfare.Contracts;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;

namespace Wayfare.Seats.Gtfs;

/// <summary>A GTFS feed, checked and in memory.</summary>
internal sealed record Feed(
    DateTimeZone Zone,
    IReadOnlyDictionary<string, FeedStop> Stops,
    IReadOnlyDictionary<string, FeedTrip> Trips,
    IReadOnlyList<BrokenTrip> Broken,
    IReadOnlyList<Footpath> Footpaths
)
{
    public DateOnly FirstDate { get; } = Trips.Values.Select(trip => trip.Days.First).DefaultIfEmpty().Min();

    public DateOnly LastDate { get; } = Trips.Values.Select(trip => trip.Days.Last).DefaultIfEmpty().Max();

    /// <summary>How many days after its service day a trip can still be under way.</summary>
    public int LongestDays { get; } =
        Trips
            .Values.Select(trip => (trip.Calls[^1].ArrivalSeconds + trip.OffsetOf(trip.Starts?[^1])) / 86_400)
            .DefaultIfEmpty()
            .Max();

    /// <summary>
    /// The instant that a service day's 00:00:00 stands for. GTFS puts it twelve hours before local noon,
    /// which is an hour off midnight on the days when the clocks change.
    /// </summary>
    public long ServiceDayStartSeconds(DateOnly day) =>
        Zone.AtLeniently(LocalDate.FromDateOnly(day).At(LocalTime.Noon)).ToInstant().ToUnixTimeSeconds() - (12 * 3600);

    public DateTimeOffset InstantAt(long unixSeconds) =>
        Instant.FromUnixTimeSeconds(unixSeconds).InZone(Zone).ToDateTimeOffset();

    /// <summary>Each run of a service day: its trip, and for a trip with frequencies its start.</summary>
    public IEnumerable<(FeedTrip Trip, int? Start)> RunsOn(DateOnly day) =>
        Trips
            .Values.Where(trip => trip.Days.Includes(day))
            .SelectMany(trip => trip.Starts?.Select(start => (trip, (int?)start)) ?? [(trip, null)]);
}

internal sealed record FeedStop(string Id, string? Name, Position? Position)
{
    /// <summary>The station that this platform belongs to.</summary>
    public string? Parent { get; set; }

    public int TransferSeconds { get; set; } = Call.DefaultTransferSeconds;

    public string Station => Parent ?? Id;
}

/// <param name="Starts">For a trip with frequencies: the departure of each of its runs, rising.</param>
internal sealed record FeedTrip(string Id, string? Name, ServiceDays Days, FeedCall[] Calls, int[]? Starts)
{
    public int OffsetOf(int? start) => start - Calls[0].DepartureSeconds ?? 0;
}

internal readonly record struct FeedCall(
    FeedStop Stop,
    int Sequence,
    int ArrivalSeconds,
    int DepartureSeconds,
    bool NoBoarding,
    bool NoLeaving
);

/// <param name="Days">Null if it is not known when the trip would run.</param>
internal sealed record BrokenTrip(string Id, string Reason, ServiceDays? Days);

/// <summary>The days of one GTFS service: a weekly pattern within a range, and exceptions to it.</summary>
internal sealed class ServiceDays
{
    private readonly Dictionary<DateOnly, bool> exceptions = [];
    private (DateOnly From, DateOnly To, int Weekdays) pattern;

    public DateOnly First { get; private set; } = DateOnly.MaxValue;

    public DateOnly Last { get; private set; } = DateOnly.MinValue;

    /// <param name="weekdays">A bit for each <see cref="DayOfWeek"/>.</param>
    public void SetPattern(DateOnly from, DateOnly to, int weekdays)
    {
        pattern = (from, to, weekdays);
        if (weekdays != 0)
            Cover(from, to);
    }

    public void SetException(DateOnly day, bool runs)
    {
        exceptions[day] = runs;
        if (runs)
            Cover(day, day);
    }

    public bool Includes(DateOnly day) =>
        exceptions.TryGetValue(day, out var runs)
            ? runs
            : day >= pattern.From && day <= pattern.To && (pattern.Weekdays & (1 << (int)day.DayOfWeek)) != 0;

    private void Cover(DateOnly from, DateOnly to)
    {
        if (from < First)
            First = from;

        if (to > Last)
            Last = to;
    }
}
