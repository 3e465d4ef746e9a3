using NodaTime;
using Wayfare.Contracts;
using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Gtfs;

/// <summary>A GTFS feed, checked and in memory.</summary>
internal sealed record Feed(
    DateTimeZone Zone,
    IReadOnlyDictionary<string, FeedStop> Stops,
    IReadOnlyDictionary<string, FeedTrip> Trips,
    IReadOnlyList<BrokenTrip> Broken,
    TransferRules Transfers
)
{
    private readonly Lazy<TripOverlaps> overlaps = new(() => new TripOverlaps(Trips.Values));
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

    /// <summary>The instant on the clock of a stop, which may lie in another zone than the agency.</summary>
    public DateTimeOffset InstantAt(long unixSeconds, FeedStop stop) =>
        Instant.FromUnixTimeSeconds(unixSeconds).InZone(stop.Zone ?? Zone).ToDateTimeOffset();

    /// <summary>
    /// The trips that are one train with this one on a service day, itself included, in the order of their ids.
    /// </summary>
    public IReadOnlyList<FeedTrip> TrainOf(FeedTrip trip, DateOnly day) => overlaps.Value.TrainOf(trip, day);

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

    /// <summary>Null for the agency's.</summary>
    public DateTimeZone? Zone { get; set; }

    public string Station => Parent ?? Id;
}

/// <param name="Starts">For a trip with frequencies: the departure of each of its runs, rising.</param>
internal sealed record FeedTrip(string Id, string? Name, ServiceDays Days, FeedCall[] Calls, int[]? Starts)
{
    /// <summary>The <c>trip_short_name</c>, without leading zeros.</summary>
    public string? Number { get; init; }

    public string? Route { get; init; }

    public string? Direction { get; init; }

    /// <summary>Trips of one block and service day are run by one vehicle.</summary>
    public string? Block { get; init; }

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
