using Wayfare.Contracts;
using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Gtfs;

/// <summary>An imported feed on today's calendar, with the train that its runs get.</summary>
internal sealed record Timetable(string Id, long Version, Feed Feed, int ShiftDays, TimetableTrain Train)
{
    public static TimetableTrain DefaultTrain { get; } =
        new([
            new Coach("1", 48) { Class = 1, SeatsPerRow = 3 },
            new Coach("2", 72) { WheelchairPlaces = [1, 2] },
            new Coach("3", 80),
            new Coach("4", 80),
            new Coach("5", 80),
            new Coach("6", 80) { Quiet = true },
        ]);

    public static bool IsPlausible(DateOnly day) => day.Year is >= 1970 and < 2200;

    /// <summary>
    /// The whole weeks by which to move a feed so that today falls into its first busy week; 0 if it is in force
    /// anyway.
    /// </summary>
    public static int ShiftToCover(Feed feed, DateOnly today)
    {
        const int DaysLookedAt = 400;
        var services = feed.Trips.Values.CountBy(trip => trip.Days).ToList();
        var first = IsPlausible(feed.FirstDate) ? feed.FirstDate : new DateOnly(1970, 1, 5);
        int TripsOn(DateOnly day) => services.Where(service => service.Key.Includes(day)).Sum(service => service.Value);
        var counts = Enumerable.Range(0, DaysLookedAt).Select(offset => TripsOn(first.AddDays(offset))).ToList();
        var busy = (counts.Max() + 1) / 2;
        if (
            today >= first
            && today.AddDays(7) <= feed.LastDate
            && Enumerable.Range(0, 7).Any(offset => TripsOn(today.AddDays(offset)) >= busy)
        )
            return 0;
        return 7
            * (int)
                Math.Floor((today.DayNumber - first.AddDays(counts.FindIndex(count => count >= busy)).DayNumber) / 7.0);
    }

    public IEnumerable<(FeedTrip Trip, int? Start)> RunsOn(DateOnly day) =>
        FeedDayOf(day) is { } feedDay ? Feed.RunsOn(feedDay) : [];

    public RunDefinition? DefinitionOf(TripRunId id)
    {
        if (FeedDayOf(id.Day) is not { } feedDay || !Feed.Trips.TryGetValue(id.Trip, out var trip))
            return null;

        var hasStart = id.Start is { } start ? trip.Starts?.Contains(start) == true : trip.Starts is null;
        if (!hasStart || !trip.Days.Includes(feedDay))
            return null;

        var zero = Feed.ServiceDayStartSeconds(id.Day) + trip.OffsetOf(id.Start);
        var calls = trip.Calls.Select(call => new Call(
            call.Stop.Id,
            Feed.InstantAt(zero + call.ArrivalSeconds),
            Feed.InstantAt(zero + call.DepartureSeconds)
        )
        {
            Name = call.Stop.Name,
            Parent = call.Stop.Parent,
            Position = call.Stop.Position,
            NoBoarding = call.NoBoarding,
            NoLeaving = call.NoLeaving,
            TransferSeconds = call.Stop.TransferSeconds,
        });
        return new RunDefinition(id.ToString(), trip.Name, RunDefinition.WithDistances(calls), Train.Coaches)
        {
            Timetable = Id,
            Tariff = Train.Tariff ?? RunDefinition.DefaultTariff,
            ChartMinutesBefore = Train.ChartMinutesBefore ?? RunDefinition.DefaultChartMinutesBefore,
        };
    }

    public TimetableSummary Summary() =>
        new(
            Id,
            Version,
            Feed.Stops.Count,
            Feed.Trips.Count,
            Shifted(Feed.FirstDate),
            Shifted(Feed.LastDate),
            ShiftDays,
            Feed.Broken.Count,
            [.. Feed.Broken.Take(1000).Select(trip => new SkippedTrip(trip.Id, trip.Reason))]
        );

    private DateOnly? FeedDayOf(DateOnly day) =>
        IsPlausible(day) && day.DayNumber - ShiftDays <= DateOnly.MaxValue.DayNumber ? day.AddDays(-ShiftDays) : null;

    private DateOnly Shifted(DateOnly day) =>
        DateOnly.FromDayNumber(Math.Clamp(day.DayNumber + ShiftDays, 0, DateOnly.MaxValue.DayNumber));
}
