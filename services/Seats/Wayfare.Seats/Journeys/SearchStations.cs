using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;

namespace Wayfare.Seats.Journeys;

/// <summary>
/// The stations that one search knows: the timetables', and those of the runs that were made one by one.
/// </summary>
internal sealed class SearchStations
{
    private readonly StationDirectory directory;
    private readonly List<SourceStop> ownStops;
    private readonly Lazy<ILookup<string, Footpath>> ownPaths;

    public SearchStations(StationDirectory directory, IEnumerable<RunDefinition> stored)
    {
        this.directory = directory;
        var calls = stored
            .Where(run => run.Timetable is null)
            .SelectMany(run => run.Calls)
            .DistinctBy(call => (call.Station, call.Name, call.Position));
        ownStops = [.. calls.Select(call => SourceStop.Of(timetable: null, call))];
        ownPaths = new(LinkOwnStops);
    }

    /// <summary>Where feeds give one id to different places, each place is listed as <c>timetable:stop</c>.</summary>
    public IEnumerable<Station> List()
    {
        // A station's own entry names it better than one of its platforms does.
        foreach (
            var stops in directory
                .Stops.Concat(ownStops)
                .OrderBy(stop => stop.Id != stop.Station)
                .GroupBy(stop => stop.Station)
        )
        {
            var places = directory.PlacesWithId(stops.Key);
            if (places.Count <= 1)
            {
                yield return new Station(stops.Key, stops.First().Name ?? stops.Key, stops.First().Position);
                continue;
            }

            foreach (var place in places.Where(place => place.Station == stops.Key))
                yield return new Station(place.Node, place.Name ?? stops.Key, place.Position);
        }
    }

    /// <summary>The stations with this id, or else with this name.</summary>
    public Outcome<HashSet<string>> Called(string text, string field)
    {
        var places = directory.PlacesWithId(text);
        if (places.Count > 1)
            return new AmbiguousStation(field, [.. places.Select(place => $"{place.Timetable}:{text}")]);

        var stops = directory.WithId(text).Concat(ownStops.Where(stop => stop.Id == text)).ToList();
        if (stops.Count == 0)
            stops = [.. directory.WithQualifiedId(text).SelectMany(At)];

        if (stops.Count == 0)
            stops =
            [
                .. directory
                    .WithName(text)
                    .Concat(ownStops.Where(stop => text.Equals(stop.Name, StringComparison.OrdinalIgnoreCase)))
                    .SelectMany(At),
            ];

        return stops.Select(stop => stop.Node).ToHashSet();
    }

    /// <summary>The same station in every source.</summary>
    public IEnumerable<SourceStop> At(SourceStop stop) =>
        directory
            .WithId(stop.Station)
            .Concat(ownStops.Where(other => other.Id == stop.Station || other.Id == stop.Id))
            .Where(stop.IsAtOnePlaceWith)
            .Append(stop);

    public IEnumerable<Footpath> PathsFrom(string node) =>
        ownPaths.Value.Contains(node)
            ? directory.PathsFrom(node).Concat(ownPaths.Value[node])
            : directory.PathsFrom(node);

    private ILookup<string, Footpath> LinkOwnStops()
    {
        var byId = ownStops.ToLookup(stop => stop.Id);
        var byPosition = new PositionGrid<SourceStop>(ownStops, stop => stop.Position);
        var paths = new HashSet<Footpath>();
        foreach (var stop in ownStops)
        {
            var own = byId[stop.Id]
                .Where(stop.IsAtOnePlaceWith)
                .Concat(byPosition.Within(stop.Position, Places.MaxWalkMeters));
            foreach (
                var node in own.Select(other => other.Node)
                    .Concat(directory.NodesNear(stop))
                    .Where(node => node != stop.Node)
            )
            {
                paths.Add(new Footpath(stop.Node, node, Seconds: 0));
                paths.Add(new Footpath(node, stop.Node, Seconds: 0));
            }
        }

        return paths.ToLookup(path => path.From);
    }

    private sealed record AmbiguousStation(string Field, IReadOnlyList<string> Stations)
        : Refusal(
            RefusalKind.Invalid,
            "ambiguous-station",
            $"{Field}: feeds give this id to different places. Name one of {string.Join(", ", Stations.Take(10).Select(id => Quoted.Text(id)))}."
        );
}
