using System.Globalization;
using TransitRealtime;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Gtfs;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Delays;

/// <summary>Applies the delays in a GTFS-Realtime message to a timetable's runs.</summary>
internal sealed class TripUpdateService(TimetableCache timetables, RunFinder runs, TimeProvider clock)
{
    private const string NotScheduled =
        "It is added or cancelled, and only delays are applied. Cancel a run through its own route.";
    private const string UnknownTrip = "The timetable has no such trip on that date and at that start time.";
    private const string UnusableStops =
        "It names a stop that the trip does not have, or a delay that is out of range.";

    public async Task<Outcome<TripUpdatesApplied>> ApplyAsync(Operation operation, string timetableId, byte[] message)
    {
        var updates = TripUpdateReader.Read(message);
        if (await timetables.FindAsync(timetableId) is not { } timetable)
            return Refusal.NotFound("timetable", timetableId);

        var ignored = new List<SkippedTrip>();
        var delaysByRun = new Dictionary<string, int?[]>();
        foreach (var update in updates)
        {
            var descriptor = update.Trip ?? new TripDescriptor();
            var tripId = descriptor.TripId.ToStringUtf8();
            var trip = timetable.Feed.Trips.GetValueOrDefault(tripId);
            if (descriptor.ScheduleRelationship != TripDescriptor.Types.ScheduleRelationship.Scheduled)
                ignored.Add(new SkippedTrip(Check.Shorten(tripId), NotScheduled));
            else if (trip is null || FindRun(timetable, trip, descriptor) is not { } run)
                ignored.Add(new SkippedTrip(Check.Shorten(tripId), UnknownTrip));
            else if (TripUpdateDelays.MinutesOf(update, trip, run) is { } minutes)
                delaysByRun[run.Id] = minutes;
            else
                ignored.Add(new SkippedTrip(trip.Id, UnusableStops));
        }

        return await runs.WriteAsync<TripUpdatesApplied>(operation, [.. delaysByRun.Keys], async context =>
        {
            var delayed = new List<string>();
            foreach (var (runId, minutes) in delaysByRun)
            {
                if (await TryDelayAsync(context, runId, minutes))
                    delayed.Add(runId);
            }

            return new TripUpdatesApplied(delayed, ignored);
        });
    }

    private static IEnumerable<DateOnly> CandidateDays(TripDescriptor descriptor, DateTimeOffset now)
    {
        if (!descriptor.HasStartDate)
            return Enumerable.Range(-7, 9).Select(DateOnly.FromDateTime(now.UtcDateTime).AddDays);

        var isDate = DateOnly.TryParseExact(
            descriptor.StartDate.ToStringUtf8(),
            "yyyyMMdd",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var day
        );
        return isDate ? [day] : [];
    }

    /// <summary>Without a start date, the trip's run that is nearest to now is meant.</summary>
    private RunDefinition? FindRun(Timetable timetable, FeedTrip trip, TripDescriptor descriptor)
    {
        var now = clock.GetUtcNow();
        var start = trip.Starts is null ? null : FeedTimes.Parse(descriptor.StartTime.ToStringUtf8());
        return CandidateDays(descriptor, now)
            .Select(day => timetable.DefinitionOf(new TripRunId(timetable.Id, day, trip.Id, start)))
            .OfType<RunDefinition>()
            .MinBy(run => Math.Max((run.Calls[0].Departure - now).Ticks, (now - run.Calls[^1].Arrival).Ticks));
    }

    /// <returns>Whether the run's times changed.</returns>
    private async Task<bool> TryDelayAsync(RunContext context, string runId, int?[] minutes)
    {
        // A train on time that nobody has booked needs no row.
        var isOnTime = Array.TrueForAll(minutes, delay => delay is null or 0);
        if (isOnTime && await context.FindStoredRunAsync(runId) is null)
            return false;

        var run = await runs.FindAsync(context, runId);
        if (run is not { Definition.Status: RunStatus.OnSale } || run.Definition.Calls.Count != minutes.Length)
            return false;

        var calls = run.Definition.Calls;
        var changed = run.Definition.WithDelays(call => minutes[call] ?? calls[call].DelayMinutes);
        if (changed.Calls.SequenceEqual(calls))
            return false;

        await RunRetiming.ApplyAsync(context, run, changed, "delayed");
        return true;
    }
}
