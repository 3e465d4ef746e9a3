using Wayfare.Geo;

namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>
/// Gives orders to vehicles, takes them back, and keeps the estimates of a vehicle's job. A vehicle has one job at a
/// time.
/// </summary>
internal sealed class JobAssigner(FleetState fleet)
{
    /// <summary>
    /// Offers or assigns a ride or a bundle. Orders that the vehicle already has may be among them, and keep their
    /// record.
    /// </summary>
    public void Give(Vehicle vehicle, IReadOnlyList<Order> orders, Reason why, double now)
    {
        var isNewJob = vehicle.IsIdle;
        var arrivesAt = isNewJob
            ? Math.Max(now, vehicle.State.PositionAt)
                + fleet.Travel.Seconds(vehicle.State.Position, orders[0].Request.Pickup)
            : vehicle.State.ArrivesAt;
        fleet.Set(vehicle, vehicle.State with { ArrivesAt = arrivesAt, HeadTo = null });
        var (status, kind) =
            fleet.Settings.Offers && isNewJob
                ? (OrderStatus.Offered, OrderEventKind.Offered)
                : (OrderStatus.Assigned, OrderEventKind.Assigned);
        var choice = new Choice(why, vehicle.State.Position, now);
        foreach (var (order, state) in Estimated(vehicle, orders, now))
        {
            if (state.Status == OrderStatus.Open)
                fleet.Set(
                    order,
                    state with
                    {
                        Status = status,
                        Vehicle = vehicle.Id,
                        PlannedVehicle = null,
                        OfferEndsAt = now + fleet.Settings.OfferSeconds,
                        Choice = choice,
                        Reason = null,
                    },
                    kind
                );
            else
                fleet.Set(order, state);
        }
    }

    /// <summary>Reopens what the vehicle has not picked up. What it carries stays with it.</summary>
    public void TakeBack(Vehicle vehicle, Reason reason, bool isRefusal, double now)
    {
        foreach (var order in vehicle.Orders.FindAll(order => order.State.Status != OrderStatus.PickedUp))
        {
            // A customer who was promised a vehicle is not given up on because its driver dropped out late.
            var allowance = order.IsRide ? fleet.Settings.MaxWaitSeconds : fleet.Settings.Delivery.MaxSeconds / 2;
            var isOwedMore = order.State.Status == OrderStatus.Assigned && order.Request.DeliverBy is null;
            var state = WithoutVehicle(order, order.State, now) with
            {
                Status = OrderStatus.Open,
                Reason = reason,
                GiveUpAt = isOwedMore ? Math.Max(order.State.GiveUpAt, now + allowance) : order.State.GiveUpAt,
                DeclinedBy = isRefusal ? [.. order.State.DeclinedBy, vehicle.Id] : order.State.DeclinedBy,
            };
            fleet.Set(order, state, OrderEventKind.Reopened);
        }

        Reestimate(vehicle, now);
    }

    /// <summary>The state with no vehicle, and the estimates of one that comes on time.</summary>
    public OrderState WithoutVehicle(Order order, OrderState state, double now) =>
        WithPickupEta(
            order,
            state with
            {
                Vehicle = null,
                FormerVehicle = state.Vehicle ?? state.FormerVehicle,
                PlannedVehicle = null,
                Choice = null,
                PlaceInBundle = 0,
            },
            Math.Max(now, state.PickupAt ?? now)
        );

    /// <summary>Notes the vehicle that an open order is waiting for, or that there is none.</summary>
    public void PlanTentatively(Order order, Vehicle? vehicle, double pickupEta)
    {
        // Estimates drift by fractions of a second from round to round, which is not worth storing.
        if (
            order.State.PlannedVehicle != vehicle?.Id
            || (vehicle is not null && Math.Abs(pickupEta - order.State.PickupEta ?? 0) > 5)
        )
            fleet.Set(order, WithPickupEta(order, order.State with { PlannedVehicle = vehicle?.Id }, pickupEta));
    }

    public void Advise(Vehicle vehicle, GeoPoint? headTo)
    {
        if (headTo != vehicle.State.HeadTo)
            fleet.Set(vehicle, vehicle.State with { HeadTo = headTo });
    }

    public void Move(Vehicle vehicle, GeoPoint position, double at)
    {
        var state = vehicle.State;
        var meters = vehicle.State.Position.MetersTo(position);
        var isLoaded = vehicle.IsLoaded;
        fleet.Set(
            vehicle,
            state with
            {
                Position = position,
                PositionAt = at,
                HeardAt = state.HeardAt is null ? null : at,
                HeadTo = state.HeadTo == position ? null : state.HeadTo,
                EmptyMeters = state.EmptyMeters + (isLoaded ? 0 : meters),
                LoadedMeters = state.LoadedMeters + (isLoaded ? meters : 0),
            }
        );
    }

    /// <summary>Times the job afresh from where the vehicle is now.</summary>
    public void Restart(Vehicle vehicle, double now)
    {
        if (vehicle.Orders.Find(order => order.State.Status != OrderStatus.PickedUp) is { } waiting)
            fleet.Set(
                vehicle,
                vehicle.State with
                {
                    ArrivesAt = now + fleet.Travel.Seconds(vehicle.State.Position, waiting.Request.Pickup),
                }
            );
        vehicle.EstimatedAt = now;
        Reestimate(vehicle, now);
    }

    public void Reestimate(Vehicle vehicle, double now)
    {
        foreach (var (order, state) in Estimated(vehicle, vehicle.Orders, now))
            fleet.Set(order, state);
    }

    /// <summary>
    /// Where and when the vehicle can next set out. One that is overdue is expected to take as long again.
    /// </summary>
    public (GeoPoint Place, double Time) NextFree(Vehicle vehicle, double now) =>
        vehicle.Orders is [.., var last]
            ? (last.Request.Dropoff, now + Math.Abs(last.State.DropoffEta!.Value + HalfStops(last).Dropoff - now))
            : (vehicle.State.Position, Math.Max(now, vehicle.State.PositionAt));

    /// <summary>Half of a stop's service time passes before the handover, and half after.</summary>
    public (double Pickup, double Dropoff) HalfStops(Order order) =>
        order.IsRide
            ? (0, 0)
            : (fleet.Settings.Delivery.PickupServiceSeconds / 2, fleet.Settings.Delivery.DropoffServiceSeconds / 2);

    private OrderState WithPickupEta(Order order, OrderState state, double pickupEta) =>
        state with
        {
            PickupEta = pickupEta,
            DropoffEta = pickupEta + HalfStops(order).Pickup + fleet.DirectSeconds(order) + HalfStops(order).Dropoff,
        };

    private List<(Order Order, OrderState State)> Estimated(Vehicle vehicle, IReadOnlyList<Order> orders, double now)
    {
        var estimates = new List<(Order, OrderState)>(orders.Count);
        if (orders.Count == 0)
            return estimates;

        var halves = HalfStops(orders[0]);
        var pickupAt = 0.0;
        var place = vehicle.State.Position;
        var time = Math.Max(now, vehicle.State.PositionAt);
        if (
            orders.Where(order => order.State.Status != OrderStatus.PickedUp).Max(order => (double?)order.ReadyAt) is
            { } readyAt
        )
        {
            pickupAt = Math.Max(Math.Max(now, readyAt), vehicle.State.ArrivesAt + halves.Pickup);
            place = orders[0].Request.Pickup;
            time = pickupAt + halves.Pickup;
        }

        foreach (var order in orders)
        {
            time +=
                (
                    place == order.Request.Pickup
                        ? fleet.DirectSeconds(order)
                        : fleet.Travel.Seconds(place, order.Request.Dropoff)
                ) + halves.Dropoff;
            var pickupEta = order.State.Status == OrderStatus.PickedUp ? order.State.PickupEta : pickupAt;
            estimates.Add(
                (order, order.State with { PickupEta = pickupEta, DropoffEta = time, PlaceInBundle = estimates.Count })
            );
            place = order.Request.Dropoff;
            time += halves.Dropoff;
        }

        return estimates;
    }
}
