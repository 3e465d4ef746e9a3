using Wayfare.Contracts;
using Wayfare.Seats.Changes;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.Gtfs;

namespace Wayfare.Seats.Journeys;

/// <summary>Every train on sale around one date, as the planner wants it.</summary>
internal sealed class SearchNetwork(
    IReadOnlyList<Timetable> timetables,
    StationDirectory directory,
    IReadOnlyList<RunDefinition> stored
) : IChangeRules
{
    private readonly List<TimedRun> runs = [];

    public SearchStations Stations { get; } = new(directory, stored);

    public List<IReadOnlyList<TimedCall>> Trips { get; } = [];

    public RunDefinition RunOf(int trip) => runs[trip].Definition.Value;

    public ChangeEnd EndAt(TripCall call) => runs[call.Trip].EndAt(call.Call);

    public IEnumerable<Footpath> PathsFrom(string station) => Stations.PathsFrom(station);

    public bool Allows(TripCall arrival, TripCall departure)
    {
        var from = runs[arrival.Trip];
        var to = runs[departure.Trip];
        var waitSeconds = to.Calls[departure.Call].DepartureSeconds - from.Calls[arrival.Call].ArrivalSeconds;

        // Most changes leave more time than any rule asks for, and looking the rule up is slow.
        var isPlainlyAllowed =
            waitSeconds >= from.Timetable?.Feed.Transfers.SafeSeconds
            && from.Calls[arrival.Call].Station == to.Calls[departure.Call].Station
            && from.Id != to.Id;
        return isPlainlyAllowed || Allows(EndAt(arrival), EndAt(departure));
    }

    public static bool Allows(ChangeEnd arrival, ChangeEnd departure)
    {
        var change = ChangeRule.Between(arrival, departure);
        return arrival.RunId != departure.RunId
            && change.IsConnection
            && change.LeavesTime(arrival.Call, departure.Call);
    }

    /// <summary>Takes a run out of the searches that follow.</summary>
    public void Remove(string runId)
    {
        for (var trip = 0; trip < runs.Count; trip++)
        {
            if (runs[trip].Id == runId)
                Trips[trip] = [];
        }
    }

    public void AddTrips(
        ServiceDayCache days,
        DateOnly date,
        DateTimeOffset from,
        DateTimeOffset until,
        IEnumerable<string> ends
    )
    {
        var timetablesById = timetables.ToDictionary(timetable => timetable.Id);
        foreach (var run in stored.Where(run => run.Status == RunStatus.OnSale))
        {
            foreach (var timed in TimedRun.Of(run, timetablesById.GetValueOrDefault(run.Timetable ?? "")))
                Add(timed);
        }

        var replaced = stored.Select(run => run.Id).ToHashSet();
        var fromSeconds = from.ToUnixTimeSeconds();
        var untilSeconds = until.ToUnixTimeSeconds();
        foreach (var timetable in TimetablesNear(ends))
        {
            for (
                var day = date.AddDays(-timetable.Feed.LongestDays - 2);
                day <= DateOnly.FromDateTime(until.UtcDateTime);
                day = day.AddDays(1)
            )
            {
                foreach (var run in days.RunsOn(timetable, day))
                {
                    if (
                        run.Calls[^1].ArrivalSeconds >= fromSeconds
                        && run.Calls[0].DepartureSeconds <= untilSeconds
                        && !replaced.Contains(run.Id)
                    )
                        Add(run);
                }
            }
        }
    }

    private void Add(TimedRun run)
    {
        runs.Add(run);
        Trips.Add(run.Calls);
    }

    /// <summary>
    /// The timetables that a journey of up to three trains can use. Its first and last train call at its ends, and the
    /// middle one is a change away from one of their timetables.
    /// </summary>
    private List<Timetable> TimetablesNear(IEnumerable<string> ends)
    {
        if (timetables.Count <= 1)
            return [.. timetables];

        var ids = ends.Select(TripRunId.TimetableOf).ToHashSet();
        var nodes = directory
            .Stops.Where(stop => ids.Contains(stop.Timetable))
            .Select(stop => stop.Node)
            .Concat(Trips.SelectMany(calls => calls, (_, call) => call.Station))
            .ToHashSet();
        ids.UnionWith(nodes.Concat(nodes.SelectMany(PathsFrom, (_, path) => path.To)).Select(TripRunId.TimetableOf));
        return [.. timetables.Where(timetable => ids.Contains(timetable.Id))];
    }
}
