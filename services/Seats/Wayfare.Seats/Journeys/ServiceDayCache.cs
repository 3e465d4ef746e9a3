using System.Collections.Concurrent;
using Wayfare.Seats.Changes;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.Gtfs;

namespace Wayfare.Seats.Journeys;

/// <summary>
/// A run as the planner wants it. Its whole definition is made only if a change of trains or a journey needs it.
/// </summary>
/// <param name="Calls">
/// For a train that joins or splits, one way through it. The other portions' calls are closed.
/// </param>
internal sealed record TimedRun(string Id, TimedCall[] Calls, Timetable? Timetable, Lazy<RunDefinition> Definition)
{
    private readonly ChangeEnd?[] ends = new ChangeEnd?[Calls.Length];
    private readonly Lazy<IReadOnlyList<TripRunId>> trips = new(() => Timetable?.TripsOf(Id) ?? []);

    public static IEnumerable<TimedRun> Of(RunDefinition run, Timetable? timetable)
    {
        // The rules decide each change, so the planner gets only the least time that any can take. Who stays seated may
        // board a next train that is listed to leave before the late one arrives.
        TimedCall TimedCallOf(Call call, bool isOnPath) =>
            new(
                SourceStop.Of(run.Timetable, call).Node,
                call.ExpectedArrival.ToUnixTimeSeconds(),
                call.ExpectedDeparture.ToUnixTimeSeconds(),
                TransferSeconds: ReferenceEquals(call, run.Calls[^1]) ? Math.Min(0, -60 * call.DelayMinutes) : 0,
                isOnPath && call.AllowsBoarding,
                isOnPath && call.AllowsLeaving
            );

        var portions = run.Calls.Select(call => call.Portion).Distinct().ToList();
        return from head in portions.Where(portion => portion < 0).DefaultIfEmpty()
            from tail in portions.Where(portion => portion > 0).DefaultIfEmpty()
            let calls = run.Calls.Select(call =>
                TimedCallOf(call, call.Portion == 0 || call.Portion == head || call.Portion == tail)
            )
            select new TimedRun(run.Id, [.. calls], timetable, new Lazy<RunDefinition>(run));
    }

    public ChangeEnd EndAt(int call) =>
        ends[call] ??= new(
            Id,
            Timetable,
            trips.Value,
            Definition.Value.Calls[call],
            IsTerminal: call == 0 || call == Calls.Length - 1
        );
}

/// <summary>The runs of the service days searched lately.</summary>
internal sealed class ServiceDayCache
{
    private const int MaxKeptCalls = 1_000_000;

    private readonly ConcurrentDictionary<(string Timetable, long Version, DateOnly Day), TimedRun[]> kept = new();
    private long keptCalls;

    public TimedRun[] RunsOn(Timetable timetable, DateOnly day)
    {
        if (kept.TryGetValue((timetable.Id, timetable.Version, day), out var runs))
            return runs;

        var nodes = new Dictionary<string, string>();
        var runIds = timetable.TripsOn(day).Select(trip => timetable.RunIdOf(trip)!).Distinct();
        runs =
        [
            .. runIds.Where(id => !timetable.Names.IsInDoubt(id)).SelectMany(id => RunsOf(timetable, id, day, nodes)),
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

    /// <param name="nodes">So that all calls at a station share one string.</param>
    private static IEnumerable<TimedRun> RunsOf(
        Timetable timetable,
        string runId,
        DateOnly day,
        Dictionary<string, string> nodes
    )
    {
        var trips = timetable.TripsOf(runId);
        if (trips is not [var trip])
            return trips.Min(part => part.Day) == day ? TimedRun.Of(timetable.DefinitionOf(runId)!, timetable) : [];

        var zero = timetable.ZeroSecondsOf(trip);
        var calls = Array.ConvertAll(timetable.Feed.Trips[trip.Trip].Calls, call =>
        {
            if (!nodes.ContainsKey(call.Stop.Station))
                nodes[call.Stop.Station] = SourceStop.NodeOf(timetable.Id, call.Stop.Station);

            return new TimedCall(
                nodes[call.Stop.Station],
                zero + call.ArrivalSeconds,
                zero + call.DepartureSeconds,
                TransferSeconds: 0,
                !call.NoBoarding,
                !call.NoLeaving
            );
        });
        return [new TimedRun(runId, calls, timetable, new Lazy<RunDefinition>(() => timetable.DefinitionOf(runId)!))];
    }
}
