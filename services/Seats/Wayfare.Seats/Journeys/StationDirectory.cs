using Wayfare.Contracts;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.Gtfs;

namespace Wayfare.Seats.Journeys;

/// <summary>A stop as one source has it.</summary>
/// <param name="Timetable">Null for a stop of a run that no timetable has.</param>
/// <param name="Node">What the planner calls its station. No two sources share one.</param>
internal sealed record SourceStop(
    string? Timetable,
    string Id,
    string Station,
    string? Name,
    Position? Position,
    string Node
)
{
    public static SourceStop Of(string? timetable, Call call) =>
        new(
            timetable,
            call.Station,
            call.StationId,
            call.Name,
            call.Position,
            timetable is null ? $"\n{call.StationId}\n{call.Position}" : NodeOf(timetable, call.StationId)
        );

    public static string NodeOf(string timetable, string station) => $"{timetable}:{station}";

    public bool IsAtOnePlaceWith(SourceStop other) =>
        Node == other.Node || Places.MayBeOneStation(Position, other.Position);
}

/// <summary>The stations of all timetables: which of them are one, and which lie a walk apart.</summary>
internal sealed class StationDirectory
{
    /// <summary>A city's stops are dense, and the nearest are enough for a search.</summary>
    private const int MaxWalksFromAStop = 32;

    private readonly ILookup<string, SourceStop> byId;
    private readonly ILookup<string, SourceStop> byName;

    private readonly PositionGrid<SourceStop> byPosition;
    private readonly ILookup<string, Footpath> paths;

    public StationDirectory(IReadOnlyList<Timetable> timetables)
    {
        Stops =
        [
            .. timetables.SelectMany(
                timetable => timetable.Feed.Stops.Values,
                (timetable, stop) =>
                    new SourceStop(
                        timetable.Id,
                        stop.Id,
                        stop.Station,
                        stop.Name,
                        stop.Position,
                        SourceStop.NodeOf(timetable.Id, stop.Station)
                    )
            ),
        ];
        byId = Stops
            .SelectMany(stop => new[] { stop.Id, stop.Station }.Distinct(), (stop, id) => (Id: id, Stop: stop))
            .ToLookup(entry => entry.Id, entry => entry.Stop);
        byName = Stops.ToLookup(stop => stop.Name ?? "", StringComparer.OrdinalIgnoreCase);

        byPosition = new PositionGrid<SourceStop>(Stops, stop => stop.Position);

        var byRule =
            from timetable in timetables
            from link in timetable.Feed.Transfers.Links
            select new Footpath(
                SourceStop.NodeOf(timetable.Id, link.From),
                SourceStop.NodeOf(timetable.Id, link.To),
                Seconds: 0
            );
        var byPlace = Stops.SelectMany(NodesNear, (stop, node) => new Footpath(stop.Node, node, Seconds: 0));
        paths = byRule.Concat(byPlace).Distinct().ToLookup(path => path.From);
    }

    public IReadOnlyList<SourceStop> Stops { get; }

    public IEnumerable<Footpath> PathsFrom(string node) => paths[node];

    public IEnumerable<SourceStop> WithId(string id) => byId[id];

    public IEnumerable<SourceStop> WithName(string name) => byName[name];

    /// <summary>The stops that <c>timetable:stop</c> names.</summary>
    public IEnumerable<SourceStop> WithQualifiedId(string text) =>
        text.Split(':', count: 2) is [var timetable, var id] ? byId[id].Where(stop => stop.Timetable == timetable) : [];

    /// <summary>The other stations that a change from this stop might lead to.</summary>
    public IEnumerable<string> NodesNear(SourceStop stop)
    {
        var same = byId[stop.Station].Concat(byId[stop.Id]).Where(stop.IsAtOnePlaceWith);
        var walks = byPosition
            .Within(stop.Position, Places.MaxWalkMeters)
            .Where(other => other.Station != stop.Station)
            .OrderBy(other => Places.MetersBetween(stop.Position, other.Position));
        return same.Select(other => other.Node)
            .Concat(walks.Select(other => other.Node).Distinct().Take(MaxWalksFromAStop))
            .Where(node => node != stop.Node)
            .Distinct();
    }

    /// <summary>One stop for each place that the feeds give this id to.</summary>
    public List<SourceStop> PlacesWithId(string id)
    {
        var places = new List<SourceStop>();
        foreach (var stop in byId[id].Where(stop => stop.Position is not null).OrderBy(stop => stop.Id != id))
        {
            if (!places.Exists(stop.IsAtOnePlaceWith))
                places.Add(stop);
        }

        return places;
    }
}

/// <summary>Keeps the directory of the timetables' present versions.</summary>
internal sealed class StationDirectoryCache
{
    private readonly Lock building = new();
    private (string Versions, StationDirectory Directory)? kept;

    public StationDirectory Of(IReadOnlyList<Timetable> timetables)
    {
        var versions = string.Join(' ', timetables.Select(timetable => $"{timetable.Id}:{timetable.Version}"));
        lock (building)
        {
            if (kept?.Versions != versions)
                kept = (versions, new StationDirectory(timetables));

            return kept.Value.Directory;
        }
    }
}
