using Wayfare.Dispatch.Engine.Deliveries;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Engine.Travel;
using Wayfare.Geo;

namespace Wayfare.Dispatch.Engine.Simulation;

/// <summary>
/// Plays the customers, kitchens and couriers of a <see cref="Fleet"/> through a <see cref="DeliveryDay"/>.
/// The fleet learns of each order only when it is placed, and a courier on the road is never diverted.
/// </summary>
public sealed class DeliverySimulator
{
    private const int MostOrdersInABundle = 8;

    private readonly Fleet fleet;
    private readonly WholeMinutes travel;
    private readonly double stepSeconds;
    private readonly Dictionary<string, MealOrder> meals;
    private readonly Dictionary<GeoPoint, Restaurant> restaurants = [];
    private readonly List<Rider> riders;
    private readonly List<DeliveryTrip> trips = [];
    private readonly List<CourierMove> moves = [];

    private DeliverySimulator(DeliveryDay day, DeliveryWeights weights)
    {
        var delivery = new DeliverySettings
        {
            Weights = weights,
            PickupServiceSeconds = day.PickupServiceMinutes * 60,
            DropoffServiceSeconds = day.DropoffServiceMinutes * 60,
            PromiseSeconds = day.TargetClickToDoorMinutes * 60,
            MaxSeconds = day.MaxClickToDoorMinutes * 60,
            MarginSeconds = 0,
        };
        travel = new WholeMinutes(day.MetersPerMinute);
        fleet = new Fleet(
            new FleetSettings { Delivery = delivery, SpeedMetersPerSecond = travel.TopMetersPerSecond },
            travel
        );
        stepSeconds = day.PickupServiceMinutes % 2 == 0 && day.DropoffServiceMinutes % 2 == 0 ? 60 : 30;
        meals = day.Orders.ToDictionary(order => order.Id);
        riders =
        [
            .. day.Couriers.Select(shift => new Rider(
                shift,
                fleet.AddVehicle(
                    new VehicleProfile(shift.Id)
                    {
                        Seats = 0,
                        Capacity = MostOrdersInABundle,
                        Shifts = [new(shift.OnMinute * 60.0, shift.OffMinute * 60.0)],
                    },
                    WholeMinutes.OnGlobe(shift.Start),
                    now: 0
                )
            )),
        ];
    }

    /// <summary>Plays a day through the live dispatcher, in simulated time.</summary>
    /// <param name="day">Its times must not be negative, and its service times must be whole minutes.</param>
    public static DeliveryLog Run(DeliveryDay day, DeliveryWeights weights, CancellationToken cancellation = default) =>
        new DeliverySimulator(day, weights).Play(day, cancellation);

    private DeliveryLog Play(DeliveryDay day, CancellationToken cancellation)
    {
        var toCome = new Queue<MealOrder>(day.Orders.OrderBy(order => order.PlacedMinute));
        for (var now = 0.0; toCome.Count > 0 || fleet.Orders.Count > 0; now += stepSeconds)
        {
            cancellation.ThrowIfCancellationRequested();
            while (toCome.TryPeek(out var meal) && meal.PlacedMinute * 60.0 <= now)
                Place(toCome.Dequeue(), now);
            foreach (var rider in riders)
                DropOff(rider, now);
            fleet.Advance(now);
            foreach (var rider in riders)
                SetOutAndPickUp(rider, now);
            fleet.TakeChanges();
        }

        return new(trips, moves);
    }

    private void Place(MealOrder meal, double now)
    {
        var pickup = WholeMinutes.OnGlobe(meal.Restaurant.Place);
        restaurants.TryAdd(pickup, meal.Restaurant);
        var request = new OrderRequest(meal.Id, OrderKind.Delivery, pickup, WholeMinutes.OnGlobe(meal.Place))
        {
            Restaurant = meal.Restaurant.Id,
            IsPriority = meal.IsPriority,
            DeliverBy = now + fleet.Settings.Delivery.MaxSeconds,
        };
        fleet.Place(request, meal.ReadyMinute * 60.0, now);
    }

    private void DropOff(Rider rider, double now)
    {
        while (
            rider.Vehicle.Job is [{ State: { Status: OrderStatus.PickedUp } state } next, ..] && state.DropoffEta <= now
        )
            fleet.Complete(next, now);
    }

    private void SetOutAndPickUp(Rider rider, double now)
    {
        var vehicle = rider.Vehicle;
        if (vehicle.State.HeadTo is { } target)
            fleet.SendOff(vehicle, target, Drive(rider, now, restaurants[target].Id, target));
        if (vehicle.Job is not [{ State: { Status: OrderStatus.Assigned } state } first, ..])
            return;
        if (rider.PlaceId != first.Request.Restaurant || rider.IsAtDoor)
            Drive(rider, now, first.Request.Restaurant!, first.Request.Pickup);
        if (state.PickupEta > now)
            return;

        List<Order> bundle = [.. vehicle.Job];
        bundle.ForEach(order => fleet.PickUp(order, now));
        trips.Add(
            new(
                rider.Shift,
                bundle.Max(order => order.State.Choice!.At) / 60,
                now / 60,
                bundle.ConvertAll(order => new MealDropoff(meals[order.Request.Id], order.State.DropoffEta!.Value / 60))
            )
        );
        var leavesAt = now + (fleet.Settings.Delivery.PickupServiceSeconds / 2);
        foreach (var order in bundle)
            leavesAt =
                Drive(rider, leavesAt, order.Request.Id, order.Request.Dropoff)
                + fleet.Settings.Delivery.DropoffServiceSeconds;
        rider.IsAtDoor = true;
    }

    /// <summary>Logs a move, and returns when it ends.</summary>
    private double Drive(Rider rider, double leavesAt, string placeId, GeoPoint place)
    {
        var seconds = travel.Seconds(rider.Place, place);
        moves.Add(new(rider.Shift, leavesAt / 60, seconds / 60, rider.PlaceId, placeId));
        rider.PlaceId = placeId;
        rider.Place = place;
        rider.IsAtDoor = false;
        return leavesAt + seconds;
    }

    private sealed record Rider(CourierShift Shift, Vehicle Vehicle)
    {
        public string PlaceId { get; set; } = "0";

        public GeoPoint Place { get; set; } = WholeMinutes.OnGlobe(Shift.Start);

        /// <summary>
        /// An order may share its id with a restaurant, so the id alone does not say where the rider is.
        /// </summary>
        public bool IsAtDoor { get; set; } = true;
    }

    /// <summary>
    /// The day's plane, laid on the equator. The scale is a power of two, so positions come back exactly.
    /// </summary>
    private sealed class WholeMinutes(double metersPerMinute) : ITravelTimes
    {
        private const double MetersPerDegree = 1 << 17;

        public double TopMetersPerSecond =>
            metersPerMinute / 60 * (double.DegreesToRadians(GeoPoint.EarthRadiusMeters) / MetersPerDegree);

        public bool IsCostly => false;

        public static GeoPoint OnGlobe(PlanePoint point) => new(point.Y / MetersPerDegree, point.X / MetersPerDegree);

        public double Seconds(GeoPoint from, GeoPoint to)
        {
            var north = (to.Lat - from.Lat) * MetersPerDegree;
            var east = (to.Lon - from.Lon) * MetersPerDegree;
            return 60 * Math.Ceiling(Math.Sqrt((north * north) + (east * east)) / metersPerMinute);
        }
    }
}
