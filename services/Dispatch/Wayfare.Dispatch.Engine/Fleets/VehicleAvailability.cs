using Wayfare.Dispatch.Engine.Matching;
using Wayfare.Dispatch.Engine.Travel;
using Wayfare.Geo;

namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>A vehicle at the place and time at which it can next set out, and when it must stop working.</summary>
internal readonly record struct Slot(
    Vehicle Vehicle,
    GeoPoint Place,
    SpherePoint Point,
    double FreeAt,
    double WorksUntil
);

/// <summary>
/// The vehicles of one round, sorted from south to north. A search spreads from a pickup's latitude and stops
/// where the distance north or south alone rules a vehicle out.
/// </summary>
internal sealed class VehicleAvailability
{
    private const double MetersPerDegree = GeoPoint.EarthRadiusMeters * Math.PI / 180;

    // On streets, only the nearest in a straight line are timed.
    private const int MostCostlyCandidates = 32;

    private readonly FleetState book;
    private readonly double now;
    private readonly double[] latitudes;
    private readonly PriorityQueue<int, double> nearest = new();

    /// <param name="lookAheadSeconds">
    /// A vehicle counts if it is idle, or carries its last load and is free within this time.
    /// </param>
    public VehicleAvailability(
        FleetState fleet,
        JobAssigner jobs,
        double now,
        double lookAheadSeconds,
        Func<Vehicle, bool> isWanted
    )
    {
        this.book = fleet;
        this.now = now;
        var slots = new List<Slot>();
        for (var index = 0; index < fleet.Vehicles.Count; index++)
        {
            var vehicle = fleet.Vehicles.GetAt(index).Value;
            if (!vehicle.IsIdle && (lookAheadSeconds == 0 || vehicle.Orders[^1].State.Status != OrderStatus.PickedUp))
                continue;
            var (place, freeAt) = jobs.NextFree(vehicle, now);
            if (
                (vehicle.IsIdle || freeAt <= now + lookAheadSeconds)
                && fleet.IsReachable(vehicle, now)
                && isWanted(vehicle)
                && vehicle.Hours.AtOrAfter(freeAt) is { } period
                && period.From <= freeAt
            )
                slots.Add(new(vehicle, place, vehicle.IsIdle ? vehicle.Point : new(place), freeAt, period.To));
        }

        var order = Enumerable.Range(0, slots.Count).ToArray();
        latitudes = [.. slots.Select(slot => slot.Place.Lat)];
        Array.Sort(latitudes, order);
        Slots = Array.ConvertAll(order, index => slots[index]);
    }

    public Slot[] Slots { get; }

    /// <summary>
    /// The slots that can serve a ride and reach it soonest, each with the seconds from now until it does.
    /// </summary>
    public Shortlist Soonest(Order ride, int count, double latestPickup, Func<int, bool>? isWanted = null)
    {
        var isCostly = book.Travel.IsCostly;
        bool Serves(int slot, double seconds) =>
            (isWanted is null || isWanted(slot)) && CanServe(Slots[slot], ride, now + seconds);
        var found = Nearest(
            ride.Request.Pickup,
            book.Travel.TopMetersPerSecond,
            isCostly ? MostCostlyCandidates : count,
            latestPickup - now,
            Serves
        );
        if (book.Travel is StraightLines)
            return found;

        var drives = book.Travel.SecondsTo(
            Array.ConvertAll(found.Edges, edge => Slots[edge.Column].Place),
            ride.Request.Pickup
        );
        var timed = found.Edges.Select(
            (edge, index) => edge with { Cost = Slots[edge.Column].FreeAt - now + drives[index] }
        );
        return new([
            .. timed
                .Where(edge => now + edge.Cost <= latestPickup && Serves(edge.Column, edge.Cost))
                .OrderBy(edge => edge.Cost),
        ]);
    }

    /// <summary>The slots that reach a place soonest in a straight line at this speed, soonest first.</summary>
    public Shortlist Nearest(
        GeoPoint place,
        double metersPerSecond,
        int count,
        double withinSeconds,
        Func<int, double, bool> isWanted
    )
    {
        var point = new SpherePoint(place);
        var pace = 1 / metersPerSecond;
        var at = Array.BinarySearch(latitudes, place.Lat);
        var north = at < 0 ? ~at : at;
        var south = north - 1;
        while (south >= 0 || north < latitudes.Length)
        {
            var slot =
                south < 0 || (north < latitudes.Length && latitudes[north] - place.Lat < place.Lat - latitudes[south])
                    ? north++
                    : south--;
            if (Math.Abs(latitudes[slot] - place.Lat) * MetersPerDegree * pace > withinSeconds)
                break;
            var seconds = Slots[slot].FreeAt - now + (Slots[slot].Point.MetersTo(point) * pace);
            if (seconds > withinSeconds || !isWanted(slot, seconds))
                continue;
            if (nearest.Count == count)
                nearest.EnqueueDequeue(slot, -seconds);
            else
                nearest.Enqueue(slot, -seconds);
            if (nearest.Count == count && nearest.TryPeek(out _, out var farthest))
                withinSeconds = -farthest;
        }

        var edges = new Edge[nearest.Count];
        while (nearest.TryDequeue(out var slot, out var negated))
            edges[nearest.Count] = new(slot, -negated);
        return new(edges, edges.Length == count ? withinSeconds : double.PositiveInfinity);
    }

    /// <summary>
    /// Whether the vehicle fits the ride, ends it within its hours, and is then still in time for the rides it is
    /// booked for.
    /// </summary>
    public static bool CanServe(FleetState fleet, in Slot slot, Order ride, double arrivesAt)
    {
        if (!slot.Vehicle.MayTake(ride))
            return false;
        var endsAt = Math.Max(arrivesAt, ride.ReadyAt) + fleet.DirectSeconds(ride);
        return endsAt <= slot.WorksUntil
            && (slot.Vehicle.Planned.Count == 0 || KeepsBookings(fleet, slot.Vehicle, ride, endsAt));
    }

    /// <summary>
    /// Whether a vehicle that ends this order then can still reach every later ride that it is booked for.
    /// </summary>
    public static bool KeepsBookings(FleetState fleet, Vehicle vehicle, Order order, double endsAt)
    {
        foreach (var booked in vehicle.Planned)
        {
            if (
                booked.State.Status == OrderStatus.Scheduled
                && booked.ReadyAt > order.ReadyAt
                && endsAt
                    + (order.Request.Dropoff.MetersTo(booked.Request.Pickup) / fleet.Settings.SpeedMetersPerSecond)
                    > booked.ReadyAt
            )
            {
                return false;
            }
        }

        return true;
    }

    private bool CanServe(in Slot slot, Order ride, double arrivesAt) => CanServe(book, slot, ride, arrivesAt);
}
