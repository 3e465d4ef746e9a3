using Wayfare.Dispatch.Engine.Deliveries;
using Wayfare.Dispatch.Engine.Rides;

namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>The steps of an order from its offer to its end, for rides and deliveries alike.</summary>
internal sealed class OrderLifecycle(FleetState fleet, JobAssigner jobs, OrderScheduler scheduler)
{
    public bool Accept(Order order, double now)
    {
        if (order.State.Status != OrderStatus.Offered || now >= order.DueAt)
            return false;
        var vehicle = HolderOf(order);
        fleet.Set(vehicle, Heard(vehicle, now) with { OffersAccepted = vehicle.State.OffersAccepted + 1 });
        jobs.Restart(vehicle, now);
        foreach (var offered in vehicle.Orders.ToList())
            fleet.Set(offered, offered.State with { Status = OrderStatus.Assigned }, OrderEventKind.Assigned);
        return true;
    }

    public bool Decline(Order order, double now)
    {
        if (order.State.Status is not (OrderStatus.Offered or OrderStatus.Assigned))
            return false;
        fleet.Set(HolderOf(order), Heard(HolderOf(order), now));
        Refuse(order, new("declined", $"The driver of {order.State.Vehicle} declined."), now);
        return true;
    }

    public bool PickUp(Order order, double now)
    {
        if (order.State.Status != OrderStatus.Assigned)
            return false;
        var vehicle = HolderOf(order);
        jobs.Move(vehicle, order.Request.Pickup, now + jobs.HalfStops(order).Pickup);
        fleet.Set(
            vehicle,
            (order.IsRide ? vehicle.State : Workloads.WithOneMore(vehicle, now)) with
            {
                ArrivesAt = now - jobs.HalfStops(order).Pickup,
            }
        );
        fleet.Set(order, order.State with { Status = OrderStatus.PickedUp, PickupEta = now });
        jobs.Reestimate(vehicle, now);
        fleet.Set(order, order.State, OrderEventKind.PickedUp);
        return true;
    }

    public bool Complete(Order order, double now)
    {
        if (order.State.Status != OrderStatus.PickedUp)
            return false;
        var vehicle = HolderOf(order);
        jobs.Move(vehicle, order.Request.Dropoff, now + jobs.HalfStops(order).Dropoff);
        fleet.Set(
            order,
            order.State with
            {
                Status = OrderStatus.Completed,
                DropoffEta = now,
            },
            OrderEventKind.Completed
        );
        jobs.Restart(vehicle, now);
        RideMatching.HandOverNext(fleet, jobs, vehicle, now);
        return true;
    }

    public bool End(Order order, OrderStatus status, Reason reason, double now)
    {
        if (order.State.Status >= OrderStatus.PickedUp)
            return false;
        var vehicle = order.State.Vehicle is null ? null : HolderOf(order);
        var state = jobs.WithoutVehicle(order, order.State, now) with
        {
            Status = status,
            Reason = reason,
            PickupEta = null,
            DropoffEta = null,
        };
        fleet.Set(order, state, status == OrderStatus.Cancelled ? OrderEventKind.Cancelled : OrderEventKind.Unserved);
        if (vehicle is not null)
            jobs.Reestimate(vehicle, now);
        return true;
    }

    public void OnDue(Order order, double now)
    {
        switch (order.State.Status)
        {
            case OrderStatus.Scheduled:
                scheduler.Open(order);
                break;
            case OrderStatus.Open:
                End(order, OrderStatus.Unserved, WhyUnserved(order), now);
                break;
            case OrderStatus.Offered:
                Refuse(order, new("offer-lapsed", $"The driver of {order.State.Vehicle} did not answer in time."), now);
                break;
            default:
                var vehicle = HolderOf(order);
                jobs.TakeBack(
                    vehicle,
                    now >= fleet.SilentFrom(vehicle)
                        ? new("driver-silent", $"{vehicle.Id} stopped reporting its position.")
                        : VehicleRoster.ShiftEnded(vehicle),
                    isRefusal: false,
                    now
                );
                break;
        }
    }

    private static VehicleState Heard(Vehicle vehicle, double now) =>
        vehicle.State with
        {
            HeardAt = vehicle.State.HeardAt is null ? null : now,
        };

    private Vehicle HolderOf(Order order) => fleet.Vehicles[order.State.Vehicle!];

    private void Refuse(Order order, Reason reason, double now)
    {
        var vehicle = HolderOf(order);
        var job = HolderOf(order).Orders.ToList();
        if (order.State.Status == OrderStatus.Offered)
        {
            var seconds = Math.Min(now, order.State.OfferEndsAt) - order.State.Choice!.At;
            fleet.Set(
                vehicle,
                vehicle.State with
                {
                    OffersRefused = vehicle.State.OffersRefused + 1,
                    RefusalSeconds = vehicle.State.RefusalSeconds + seconds,
                }
            );
        }

        jobs.TakeBack(vehicle, reason, isRefusal: true, now);
        foreach (
            var refused in job.Where(other =>
                fleet.Settings.Offers && other.State.DeclinedBy.Count >= fleet.Settings.MaxOffers
            )
        )
            End(
                refused,
                OrderStatus.Unserved,
                new("declined", $"No driver accepted, and the fleet asks at most {fleet.Settings.MaxOffers}."),
                now
            );
    }

    private Reason WhyUnserved(Order order)
    {
        var fitting = fleet.Vehicles.Values.Where(vehicle => vehicle.Fits(order)).ToList();
        if (fitting.Count == 0)
        {
            var wheelchair = order.Request.NeedsWheelchair ? " and takes a wheelchair" : "";
            var need = !order.IsRide ? "carries deliveries" : $"seats {order.Request.Passengers}{wheelchair}";
            return new("no-suitable-vehicle", $"The fleet has no vehicle that {need}.");
        }

        var from = Math.Min(order.ReadyAt, order.State.GiveUpAt);
        var working = fitting.FindAll(vehicle =>
            vehicle.Hours.AtOrAfter(from)?.From <= order.State.GiveUpAt && from < fleet.SilentFrom(vehicle)
        );
        if (working.Count == 0)
            return new("nobody-on-shift", "Every suitable vehicle was off shift, on a break or silent.");
        return working.Exists(vehicle => vehicle.MayTake(order))
            ? new(
                "nobody-in-time",
                "Every suitable vehicle was too busy, too far away or too near the end of its shift to come in time."
            )
            : new("declined", "Every suitable driver declined.");
    }
}
