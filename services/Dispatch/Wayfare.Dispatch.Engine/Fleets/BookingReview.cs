namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>
/// Checks a vehicle's bookings again after it has moved, or its job or another booking has changed. It renews their
/// times, finds another vehicle for one that is out of reach, and sends the vehicle where a person wants it.
/// </summary>
internal sealed class BookingReview(FleetState fleet, JobAssigner jobs, OrderScheduler scheduler)
{
    // Less than this changes the estimate and not the vehicle, so that a tracker's noise moves no booking.
    private const double ToleratedDelaySeconds = 60;
    private const double SmallestChangeSeconds = 0.5;

    // Later bookings have their turn as the earlier ones are served.
    private const int BookingsAtOnce = 50;

    public static Reason Chosen(Vehicle vehicle) => new("chosen", $"A dispatcher chose {vehicle.Id}.");

    public void Run(double now)
    {
        while (fleet.ToReview.Count > 0)
        {
            List<Vehicle> vehicles = [.. fleet.ToReview];
            fleet.ToReview.Clear();
            vehicles.ForEach(vehicle => Review(vehicle, now));
        }
    }

    private static bool Differs(double? one, double? other) =>
        !(Math.Abs(one - other ?? double.PositiveInfinity) < SmallestChangeSeconds);

    private void Review(Vehicle vehicle, double now)
    {
        var chain = new BookingChain(fleet, jobs, vehicle, now);
        foreach (var order in vehicle.Bookings.Take(BookingsAtOnce).ToList())
        {
            var isOpen = order.State.Status == OrderStatus.Open;
            if (!order.State.IsPinned)
            {
                // An open ride is the next round's to think about.
                if (!isOpen)
                    KeepOrReplan(vehicle, chain, order, now);
            }
            else if (!vehicle.Fits(order) || (isOpen && !vehicle.Profile.IsOnDuty))
                Unpin(vehicle, order, now);
            else if (isOpen && vehicle.IsIdle)
                jobs.Give(vehicle, [order], Chosen(vehicle), now);
            else if (order.IsBooked)
                Renew(order, chain.Planned(order, order.State));
        }
    }

    private void KeepOrReplan(Vehicle vehicle, BookingChain chain, Order order, double now)
    {
        var planned = chain.Planned(order, order.State);
        var isKept =
            planned.PickupEta <= order.ReadyAt + ToleratedDelaySeconds
            && vehicle.Hours.Cover(order.ReadyAt, planned.DropoffEta!.Value)
            && chain.Endangered(order, planned) is not { State.IsPinned: true };
        if (isKept)
            Renew(order, planned);
        else
            scheduler.Replan(order, now);
    }

    private void Unpin(Vehicle vehicle, Order order, double now)
    {
        var state = JobAssigner.WithoutVehicle(order.State) with { Reason = VehicleRoster.ShiftEnded(vehicle) };
        if (order.State.Status == OrderStatus.Open)
            jobs.Reopen(order, state.Reason, isRefusal: false, now);
        else
            fleet.Set(order, scheduler.Timed(order, state, now), OrderEventKind.Scheduled);
    }

    private void Renew(Order order, OrderState planned)
    {
        var state = order.State;
        if (
            Differs(planned.PickupEta, state.PickupEta)
            || Differs(planned.DropoffEta, state.DropoffEta)
            || Differs(planned.OpensAt, state.OpensAt)
        )
            fleet.Set(order, planned);
    }
}
