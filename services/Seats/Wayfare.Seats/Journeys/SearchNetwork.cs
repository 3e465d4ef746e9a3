using Wayfare.Contracts;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.Gtfs;

namespace Wayfare.Seats.Journeys;

/// <summary>Every train on sale around one date, as the planner wants it.</summary>
internal sealed class SearchNetwork(IReadOnlyList<Timetable> timetables, IReadOnlyList<RunDefinition> stored)
{
    private readonly List<Lazy<RunDefinition>> runs = [];

    public List<IReadOnlyList<TimedCall>> Trips { get; } = [];

    public IEnumerable<Footpath> Footpaths => timetables.SelectMany(timetable => timetable.Feed.Footpaths);

    /// <summary>Every stop by which a station can be named: its own id, or that of one of its platforms.</summary>
    public IEnumerable<(string Id, string Station, string? Name, Position? Position)> Stops =>
        timetables
            .SelectMany(timetable => timetable.Feed.Stops.Values)
            .Select(stop => (stop.Id, stop.Station, stop.Name, stop.Position))
            .Concat(
                stored
                    .SelectMany(run => run.Calls)
                    .Select(call => (call.Station, call.Parent ?? call.Station, call.Name, call.Position))
            );

    /// <summary>A run's whole definition is only made for the few that a journey uses.</summary>
    public RunDefinition RunOf(int trip) => runs[trip].Value;

    /// <summary>The stations with this id, or else with this name.</summary>
    public HashSet<string> StationsCalled(string text)
    {
        var byId = Stops
            .Where(stop => stop.Id == text || stop.Station == text)
            .Select(stop => stop.Station)
            .ToHashSet();
        return byId.Count > 0
            ? byId
            :
            [
                .. Stops
                    .Where(stop => text.Equals(stop.Name, StringComparison.OrdinalIgnoreCase))
                    .Select(stop => stop.Station),
            ];
    }

    public void AddTrips(
        ServiceDayCache days,
        DateOnly date,
        DateTimeOffset from,
        DateTimeOffset until,
        IEnumerable<string> ends
    )
    {
        foreach (var run in stored.Where(run => run.Status == RunStatus.OnSale))
        {
            runs.Add(new(run));
            Trips.Add([
                .. run.Calls.Select(call => new TimedCall(
                    call.Parent ?? call.Station,
                    call.ExpectedArrival.ToUnixTimeSeconds(),
                    call.ExpectedDeparture.ToUnixTimeSeconds(),
                    call.TransferSeconds,
                    !call.NoBoarding,
                    !call.NoLeaving
                )),
            ]);
        }

        var replaced = stored
            .Where(run => run.Timetable is not null)
            .Select(run => TripRunId.Parse(run.Id))
            .ToHashSet();
        foreach (var timetable in TimetablesNear(ends))
        {
            for (
                var day = date.AddDays(-timetable.Feed.LongestDays - 1);
                day <= DateOnly.FromDateTime(until.UtcDateTime);
                day = day.AddDays(1)
            )
                AddServiceDay(
                    timetable,
                    days.RunsOn(timetable, day),
                    from.ToUnixTimeSeconds(),
                    until.ToUnixTimeSeconds(),
                    replaced
                );
        }
    }

    private void AddServiceDay(
        Timetable timetable,
        TimedRun[] dayRuns,
        long fromSeconds,
        long untilSeconds,
        HashSet<TripRunId?> replaced
    )
    {
        foreach (var (id, calls) in dayRuns)
        {
            if (
                calls[^1].ArrivalSeconds < fromSeconds
                || calls[0].DepartureSeconds > untilSeconds
                || replaced.Contains(id)
            )
                continue;
            runs.Add(new(() => timetable.DefinitionOf(id)!));
            Trips.Add(calls);
        }
    }

    /// <summary>
    /// The timetables that a journey of up to three trains can use. Its first and last train call at its ends,
    /// and the middle one shares a station with one of their timetables.
    /// </summary>
    private IEnumerable<Timetable> TimetablesNear(IEnumerable<string> ends)
    {
        if (timetables.Count <= 1)
            return timetables;
        var near = ends.ToHashSet();
        bool IsNear(Timetable timetable) => timetable.Feed.Stops.Values.Any(stop => near.Contains(stop.Station));
        near.UnionWith([
            .. timetables.Where(IsNear).SelectMany(timetable => timetable.Feed.Stops.Values, (_, stop) => stop.Station),
            .. Trips.SelectMany(calls => calls, (_, call) => call.Station),
        ]);
        near.UnionWith([.. Footpaths.Where(path => near.Contains(path.From)).Select(path => path.To)]);
        return timetables.Where(IsNear);
    }
}
