namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>Gives orders their times, and names a vehicle for each ride booked ahead.</summary>
internal sealed class OrderScheduler(FleetState fleet, JobAssigner jobs)
{
    private const double SpareSeconds = 300;
    private const double DeliveryLeadSeconds = 3_600;
    private const double ReplanEverySeconds = 10;
    private const int ReplansAtOnce = 200;

    private readonly Queue<Order> toReplan = [];
    private bool hasRosterChanged;
    private double replannedAt = double.NegativeInfinity;

    /// <summary>When rides that lack a planned vehicle are next looked at.</summary>
    public double NextDueAt { get; private set; } = double.PositiveInfinity;

    public Order Place(OrderRequest request, double? pickupAt, double now)
    {
        if (fleet.Orders.ContainsKey(request.Id))
            throw new ArgumentException($"The fleet already has an order {request.Id}.", nameof(request));
        var order = new Order(request, new OrderState { PlacedAt = now });
        fleet.Add(order);
        fleet.Recent.Add(order);
        fleet.Set(order, pickupAt is { } known ? Timed(order, known, now) : order.State, OrderEventKind.Placed);
        if (order.State.Status == OrderStatus.Scheduled)
            fleet.Set(order, order.State, OrderEventKind.Scheduled);
        return order;
    }

    public bool Retime(Order order, double pickupAt, double now)
    {
        var before = order.State;
        if (before.Status >= OrderStatus.PickedUp)
            return false;
        if (before.PickupAt == pickupAt)
            return true;

        var timed = Timed(order, pickupAt, now);
        var vehicle = before.Vehicle is null ? null : fleet.Vehicles[before.Vehicle];
        var wouldIdle = order.IsRide
            ? timed.Status == OrderStatus.Scheduled
            : pickupAt > Math.Max(now, before.PickupEta ?? now) + SpareSeconds;
        if (vehicle is null || wouldIdle || pickupAt > timed.GiveUpAt)
        {
            fleet.Set(order, timed, OrderEventKind.Scheduled);
        }
        else
        {
            fleet.Set(order, before with { PickupAt = pickupAt, GiveUpAt = timed.GiveUpAt });
            jobs.Reestimate(vehicle, now);
            fleet.Set(order, order.State, OrderEventKind.Scheduled);
        }

        if (vehicle is not null)
            jobs.Reestimate(vehicle, now);
        return true;
    }

    public void Open(Order order) =>
        fleet.Set(order, order.State with { Status = OrderStatus.Open, PlannedVehicle = null });

    /// <summary>
    /// Reconsiders the rides planned for a vehicle that is new or has changed, and those that have none.
    /// </summary>
    public void RosterChanged(Vehicle vehicle, double now)
    {
        hasRosterChanged = true;
        foreach (var order in vehicle.Planned.ToList())
        {
            if (order.State.Status == OrderStatus.Scheduled)
                Replan(order, now);
            else
                jobs.PlanTentatively(order, vehicle: null, Math.Max(now, order.ReadyAt));
        }
    }

    // Each plan looks at every vehicle, so a backlog is worked off a little at a time, soonest first.
    public void PlanWhatLacksAVehicle(double now)
    {
        if (hasRosterChanged && (toReplan.Count == 0 || now >= replannedAt + ReplanEverySeconds))
        {
            hasRosterChanged = false;
            replannedAt = now;
            toReplan.Clear();
            foreach (
                var order in fleet.Orders.Values.Where(LacksVehicle).OrderBy(order => (order.ReadyAt, order.Sequence))
            )
                toReplan.Enqueue(order);
        }

        for (var done = 0; done < ReplansAtOnce && toReplan.TryDequeue(out var order); done++)
        {
            if (LacksVehicle(order))
                Replan(order, now);
        }

        NextDueAt = toReplan.Count > 0 || hasRosterChanged ? now + 1 : double.PositiveInfinity;
    }

    private static bool LacksVehicle(Order order) =>
        order is { IsRide: true, State: { Status: OrderStatus.Scheduled, PlannedVehicle: null } };

    private void Replan(Order order, double now)
    {
        var timed = Timed(order, order.ReadyAt, now);
        if (timed.PlannedVehicle != order.State.PlannedVehicle)
            fleet.Set(order, timed, OrderEventKind.Scheduled);
    }

    private OrderState Timed(Order order, double pickupAt, double now)
    {
        var settings = fleet.Settings;
        var state = jobs.WithoutVehicle(order, order.State with { PickupAt = pickupAt }, now);
        if (!order.IsRide)
        {
            var deliverBy = order.Request.DeliverBy
                ?? Math.Max(
                    state.PlacedAt + settings.Delivery.MaxSeconds,
                    pickupAt + (settings.Delivery.MaxSeconds / 2)
                );
            return Opening(
                state with
                {
                    GiveUpAt = deliverBy,
                },
                Math.Min(pickupAt - DeliveryLeadSeconds, deliverBy),
                now
            );
        }

        state = state with { GiveUpAt = Math.Max(pickupAt, now) + settings.MaxWaitSeconds };
        var planned =
            pickupAt - settings.BookAheadSeconds > now
                ? NearestWithTime(order, pickupAt, state.DropoffEta!.Value)
                : null;
        var drive = planned is null
            ? 0
            : fleet.Travel.Seconds(planned.State.Position, order.Request.Pickup)
                + Math.Min(SpareSeconds, settings.BookAheadSeconds);
        return Opening(
            state with
            {
                PlannedVehicle = planned?.Id,
            },
            pickupAt - Math.Max(settings.BookAheadSeconds, drive),
            now
        );
    }

    private static OrderState Opening(OrderState state, double opensAt, double now) =>
        opensAt > now
            ? state with
            {
                Status = OrderStatus.Scheduled,
                OpensAt = opensAt,
            }
            : state with
            {
                Status = OrderStatus.Open,
                PlannedVehicle = null,
            };

    private Vehicle? NearestWithTime(Order order, double pickupAt, double dropoffAt)
    {
        var pickup = new Travel.SpherePoint(order.Request.Pickup);
        var lead = fleet.Settings.BookAheadSeconds;
        bool Clashes(Order other) =>
            other != order && other.ReadyAt < dropoffAt + lead && pickupAt < other.State.DropoffEta + lead;

        // A moved ride keeps its vehicle if it can, as the passenger may have been told.
        return fleet
            .Vehicles.Values.Where(vehicle =>
                vehicle.MayTake(order)
                && vehicle.Hours.Cover(pickupAt, dropoffAt)
                && !vehicle.Planned.Exists(Clashes)
                && !vehicle.Orders.Exists(Clashes)
            )
            .MinBy(vehicle =>
                vehicle.Id == (order.State.PlannedVehicle ?? order.State.Vehicle) ? -1 : vehicle.Point.MetersTo(pickup)
            );
    }
}
