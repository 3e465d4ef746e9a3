using System.Collections.Concurrent;
using Wayfare.Seats.Timetables;

namespace Wayfare.Seats.Journeys;

internal sealed record TimedRun(TripRunId Id, TimedCall[] Calls);

/// <summary>The runs of the service days searched lately, as the planner wants them.</summary>
internal sealed class ServiceDayCache
{
    private const int MaxKeptCalls = 2_000_000;

    private readonly ConcurrentDictionary<(string Timetable, long Version, DateOnly Day), TimedRun[]> kept = new();
    private long keptCalls;

    public TimedRun[] RunsOn(Timetable timetable, DateOnly day)
    {
        if (kept.TryGetValue((timetable.Id, timetable.Version, day), out var runs))
            return runs;
        var dayZero = timetable.Feed.ZeroOf(day);
        runs = [.. timetable.RunsOn(day).Select(run => new TimedRun(new TripRunId(timetable.Id, day, run.Trip.Id, run.Start), CallsOf(run.Trip, dayZero + run.Trip.OffsetOf(run.Start))))];

        // A day without trains takes room too.
        var calls = 100 + runs.Sum(run => (long)run.Calls.Length);
        if (Interlocked.Add(ref keptCalls, calls) > MaxKeptCalls)
        {
            kept.Clear();
            Interlocked.Exchange(ref keptCalls, calls);
        }

        return kept[(timetable.Id, timetable.Version, day)] = runs;
    }

    private static TimedCall[] CallsOf(FeedTrip trip, long zero) => Array.ConvertAll(trip.Calls, call =>
        new TimedCall(call.Stop.Station, zero + call.ArrivalSeconds, zero + call.DepartureSeconds, call.Stop.TransferSeconds, !call.NoBoarding, !call.NoLeaving));
}
