using System.Globalization;
using Wayfare.Seats.Runs;
using Wayfare.Seats.Timetables;

namespace Wayfare.Seats.Delays;

/// <summary>Applies GTFS-Realtime trip updates. As the format has it, a stop's delay holds until the next stop with an update.</summary>
internal sealed class TripUpdateDesk(TimetableCache timetables, RunFinder runs, TimeProvider clock)
{
    public async Task<Answer> ApplyAsync(Operation operation, string timetableId, byte[] message)
    {
        var updates = TripUpdateReader.Read(message);
        if (await timetables.FindAsync(timetableId) is not { } timetable)
            return Problem.NotFound("timetable", timetableId);
        var ignored = new List<SkippedTrip>();
        var delays = new Dictionary<string, (RunDefinition Run, int?[] Minutes)>();
        foreach (var update in updates)
        {
            if (update.Relationship != 0)
                ignored.Add(new SkippedTrip(Check.Shorten(update.TripId ?? ""), "It is added or cancelled, and only delays are applied. Cancel a run through its own route."));
            else if (RunOf(timetable, update) is not var (trip, run))
                ignored.Add(new SkippedTrip(Check.Shorten(update.TripId ?? ""), "The timetable has no such trip on that date and at that start time."));
            else if (MinutesOf(update, trip, run) is { } minutes)
                delays[run.Id] = (run, minutes);
            else
                ignored.Add(new SkippedTrip(trip.Id, "It names a stop that the trip does not have, or a delay that is out of range."));
        }

        return await runs.WriteAsync(operation, [.. delays.Keys], async turn =>
        {
            var delayed = new List<string>();
            foreach (var (id, (planned, minutes)) in delays)
            {
                // A train on time that nobody has booked needs no row.
                if (await turn.FindAsync(id) is null && Array.TrueForAll(minutes, delay => delay is null or 0))
                    continue;
                if (await runs.FindAsync(turn, id) is not { Definition.Status: RunStatus.OnSale } run || run.Definition.Calls.Count != planned.Calls.Count)
                    continue;
                var changed = run.Definition.WithDelays(call => minutes[call] ?? run.Definition.Calls[call].DelayMinutes);
                if (changed.Calls.SequenceEqual(run.Definition.Calls))
                    continue;
                await DelayDesk.RetimeAsync(turn, run, changed, "delayed");
                delayed.Add(id);
            }

            return Answer.Ok(new TripUpdatesApplied(delayed, ignored));
        });
    }

    /// <summary>Without a start date, the trip's run that is nearest to now is meant.</summary>
    private (FeedTrip Trip, RunDefinition Run)? RunOf(Timetable timetable, TripUpdate update)
    {
        if (!timetable.Feed.Trips.TryGetValue(update.TripId ?? "", out var trip))
            return null;
        var now = clock.GetUtcNow();
        var days = update.StartDate is null ? Enumerable.Range(-7, 9).Select(DateOnly.FromDateTime(now.UtcDateTime).AddDays)
            : DateOnly.TryParseExact(update.StartDate, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? [day] : [];
        var start = trip.Starts is null ? null : FeedTimes.Parse(update.StartTime);
        var run = days.Select(date => timetable.DefinitionOf(new TripRunId(timetable.Id, date, trip.Id, start))).OfType<RunDefinition>()
            .MinBy(candidate => Math.Max((candidate.Calls[0].Departure - now).Ticks, (now - candidate.Calls[^1].Arrival).Ticks));
        return run is null ? null : (trip, run);
    }

    /// <summary>Each call's delay; null for calls before the first update, which keep theirs.</summary>
    private static int?[]? MinutesOf(TripUpdate update, FeedTrip trip, RunDefinition run)
    {
        var seconds = new double?[trip.Calls.Length];
        Array.Fill(seconds, update.DelaySeconds);
        var next = 0;
        foreach (var stop in update.Stops)
        {
            var call = Array.FindIndex(trip.Calls, stop.Sequence is null ? next : 0, known => stop.Sequence is null ? known.Stop.Id == stop.StopId : known.Sequence == stop.Sequence);
            if (call < 0)
                return null;
            next = call + 1;
            var delay = stop.Relationship == 2 ? 0 : SecondsLate(stop.Arrival, run.Calls[call].Arrival) ?? SecondsLate(stop.Departure, run.Calls[call].Departure);
            if (delay is null)
                continue;
            seconds[call] = delay;
            seconds.AsSpan(next).Fill(SecondsLate(stop.Departure, run.Calls[call].Departure) ?? delay);
        }

        return Array.Exists(seconds, late => late is < -SeatsLimits.EarlyMinutes * 60 or > SeatsLimits.DelayMinutes * 60)
            ? null
            : Array.ConvertAll(seconds, late => late is { } known ? (int?)Math.Round(known / 60, MidpointRounding.AwayFromZero) : null);
    }

    private static double? SecondsLate(StopEvent? predicted, DateTimeOffset planned) =>
        predicted?.UnixSeconds is { } time and not 0 ? (double)time - planned.ToUnixTimeSeconds() : predicted?.DelaySeconds;
}
