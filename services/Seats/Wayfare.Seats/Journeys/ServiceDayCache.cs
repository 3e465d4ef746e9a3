using System.Collections.Concurrent;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.Gtfs;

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
        var dayZero = timetable.Feed.ServiceDayStartSeconds(day);
        runs =
        [
            .. timetable
                .RunsOn(day)
                .Select(run => new TimedRun(
                    new TripRunId(timetable.Id, day, run.Trip.Id, run.Start),
                    CallsOf(run.Trip, dayZero + run.Trip.OffsetOf(run.Start))
                )),
        ];

        // The 100 makes a day without trains count towards the limit too.
        var calls = 100 + runs.Sum(run => (long)run.Calls.Length);
        if (Interlocked.Add(ref keptCalls, calls) > MaxKeptCalls)
        {
            kept.Clear();
            Interlocked.Exchange(ref keptCalls, calls);
        }

        kept[(timetable.Id, timetable.Version, day)] = runs;
        return runs;
    }

    private static TimedCall[] CallsOf(FeedTrip trip, long zero) =>
        Array.ConvertAll(trip.Calls, call => new TimedCall(
            call.Stop.Station,
            zero + call.ArrivalSeconds,
            zero + call.DepartureSeconds,
            call.Stop.TransferSeconds,
            !call.NoBoarding,
            !call.NoLeaving
        ));
}
