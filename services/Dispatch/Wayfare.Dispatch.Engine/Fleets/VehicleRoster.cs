using Wayfare.Geo;

namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>Vehicles joining, changing and moving.</summary>
internal sealed class VehicleRoster(FleetState fleet, JobAssigner jobs, OrderScheduler scheduler)
{
    private const int RememberedDutyPeriods = 100;
    private const double CostlyEstimateEverySeconds = 20;

    public static Reason ShiftEnded(Vehicle vehicle) =>
        new("shift-ended", $"{vehicle.Id} went off duty, or its shift or its equipment no longer fits.");

    public Vehicle Add(VehicleProfile profile, GeoPoint position, double now)
    {
        var vehicle = new Vehicle(
            profile,
            new VehicleState
            {
                Position = position,
                PositionAt = now,
                Duty = profile.IsOnDuty ? [new(now, Period.Forever)] : [],
            }
        );
        fleet.Vehicles.Add(profile.Id, vehicle);
        fleet.Set(vehicle, vehicle.State);
        Changed(vehicle, now);
        return vehicle;
    }

    public void Change(Vehicle vehicle, VehicleProfile profile, double now)
    {
        if (profile.Id != vehicle.Id)
            throw new ArgumentException("A vehicle keeps its id.", nameof(profile));
        var duty = vehicle.State.Duty;
        if (profile.IsOnDuty != vehicle.Profile.IsOnDuty)
            duty = profile.IsOnDuty
                ? [.. duty.TakeLast(RememberedDutyPeriods - 1), new(now, Period.Forever)]
                : [.. duty.SkipLast(1), duty[^1] with { To = now }];
        vehicle.State = vehicle.State with { Duty = duty, HeadTo = null };
        vehicle.Redefine(profile);
        fleet.Set(vehicle, vehicle.State);

        bool CanStillDo(Order order) =>
            order.State.Status == OrderStatus.PickedUp
            || (vehicle.Fits(order) && vehicle.Hours.Cover(now, order.State.PickupEta!.Value));
        if (
            !profile.IsOnDuty
            || !vehicle.Orders.TrueForAll(CanStillDo)
            || vehicle.Orders.Count(order => !order.IsRide) > profile.Capacity
        )
            jobs.TakeBack(vehicle, ShiftEnded(vehicle), isRefusal: false, now);
        Changed(vehicle, now);
    }

    public void ReportPosition(Vehicle vehicle, GeoPoint position, double now)
    {
        fleet.HasNews |= now >= fleet.SilentFrom(vehicle);
        vehicle.State = vehicle.State.HeardAt is null ? vehicle.State with { HeardAt = now } : vehicle.State;
        jobs.Move(vehicle, position, now);
        if (!vehicle.IsIdle && (!fleet.Travel.IsCostly || now >= vehicle.EstimatedAt + CostlyEstimateEverySeconds))
            jobs.Restart(vehicle, now);
    }

    private void Changed(Vehicle vehicle, double now)
    {
        fleet.HasNews = true;
        scheduler.RosterChanged(vehicle, now);
    }
}
