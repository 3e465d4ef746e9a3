using System.Collections.Concurrent;
using Wayfare.Geo.Streets;

namespace Wayfare.Geo.Hierarchies;

/// <summary>
/// Travel times between many positions, from a contraction hierarchy. They are those of its
/// <see cref="StreetRouter"/>, except that they keep to turn restrictions. Building one takes about a second for a
/// city, and a time then takes microseconds. Safe to share between threads.
/// </summary>
public sealed class StreetHierarchy
{
    private const int MostRememberedPlaces = 50_000;

    private readonly StreetRouter router;
    private readonly TurnGraph turns;
    private readonly Link[][] upward;
    private readonly Link[][] downward;
    private readonly ConcurrentBag<HubSearch> idleSearches = [];
    private readonly ConcurrentDictionary<GeoPoint, Place> places = [];
    private int placeCount;

    /// <summary>Prepares the streets of a router's mode.</summary>
    public StreetHierarchy(StreetRouter router, TurnRestrictions restrictions)
    {
        this.router = router;
        turns = new TurnGraph(router.Graph, restrictions, router.Mode);
        (upward, downward) = Contraction.Of(turns.NodeCount, turns.Links());
    }

    /// <summary>Whose rules and speeds it follows.</summary>
    public TravelMode Mode => router.Mode;

    /// <summary>The seconds from many positions to one.</summary>
    public double[] SecondsTo(GeoPoint target, IReadOnlyList<GeoPoint> sources) =>
        Seconds(PlaceAt(target), [.. sources.Select(PlaceAt)], isTowardsOrigin: true);

    /// <summary>The seconds from each source to each target, with a row for each source.</summary>
    public double[][] Matrix(IReadOnlyList<GeoPoint> sources, IReadOnlyList<GeoPoint> targets)
    {
        Place[] columns = [.. targets.Select(PlaceAt)];
        return [.. sources.Select(source => Seconds(PlaceAt(source), columns, isTowardsOrigin: false))];
    }

    private Place PlaceAt(GeoPoint position)
    {
        if (places.TryGetValue(position, out var known))
            return known;

        // Vehicles leave a trail of positions that are never asked about again.
        if (Interlocked.Increment(ref placeCount) % MostRememberedPlaces == 0)
            places.Clear();
        return places.GetOrAdd(position, new Place(router.Locate(position)));
    }

    private double[] Seconds(Place origin, Place[] others, bool isTowardsOrigin)
    {
        var search = idleSearches.TryTake(out var idle) ? idle : new HubSearch(turns.NodeCount);
        var hubs = new Link[others.Length][];
        for (var i = 0; i < others.Length; i++)
            hubs[i] = HubsOf(others[i], isSource: isTowardsOrigin, search);
        search.Hold(HubsOf(origin, isSource: !isTowardsOrigin, search));

        var seconds = new double[others.Length];
        for (var i = 0; i < others.Length; i++)
        {
            var viaHubs = search.Through(hubs[i]);
            seconds[i] = isTowardsOrigin
                ? DoorToDoor(others[i].Point, origin.Point, viaHubs)
                : DoorToDoor(origin.Point, others[i].Point, viaHubs);
        }
        idleSearches.Add(search);
        return seconds;
    }

    private Link[] HubsOf(Place place, bool isSource, HubSearch search)
    {
        if (!router.HasStreets)
            return [];
        if (isSource)
        {
            place.HubsAhead ??= search.HubsOf(turns.Exits(place.Point), upward, downward);
            return place.HubsAhead;
        }
        place.HubsBehind ??= search.HubsOf(turns.Entries(place.Point), downward, upward);
        return place.HubsBehind;
    }

    private double DoorToDoor(in StreetPoint from, in StreetPoint to, double viaHubs)
    {
        var offStreet = from.MetersOffStreet + to.MetersOffStreet;
        var northSouth = Math.Abs(from.Position.Lat - to.Position.Lat) * Polyline.MetersPerDegree;
        if (northSouth <= offStreet && from.Position.MetersTo(to.Position) <= offStreet)
            return StraightLine.Seconds(from.Position.MetersTo(to.Position), Mode);

        var onStreets =
            from.Edge == to.Edge
                ? Math.Min(viaHubs, TurnGraph.Along(router.Graph.Edges[from.Edge], from.Share, to.Share))
                : viaHubs;
        return onStreets + StraightLine.Seconds(offStreet, Mode);
    }

    /// <summary>A position with its hubs, found on first use. Threads that race to find them find the same.</summary>
    private sealed class Place(StreetPoint point)
    {
        public readonly StreetPoint Point = point;

        public Link[]? HubsAhead { get; set; }

        public Link[]? HubsBehind { get; set; }
    }
}
