using Wayfare.Dispatch.Engine.Fleets;

namespace Wayfare.Dispatch.Engine.Deliveries;

/// <summary>Each courier's orders per hour on shift in the present working day, against the fleet's.</summary>
internal sealed class Workloads
{
    private const double DaySeconds = 16 * 3_600;
    private const double LongestShiftHours = 8;
    private const double ShortestShiftHours = 1;
    private const double TripSeconds = 1_200;

    // Early in the day a rate of orders per hour rests on few minutes, so this keeps it from swinging.
    private const double AssumedHours = 20;
    private const double AssumedOrdersPerHour = 1.3;

    private readonly double now;
    private readonly double fleetOrdersPerHour;

    public Workloads(IEnumerable<Vehicle> vehicles, double now)
    {
        this.now = now;
        var days = vehicles
            .Where(vehicle => vehicle.Profile.Capacity > 0)
            .Select(vehicle => (vehicle, Day: DayOf(vehicle, now)))
            .ToList();
        var hours = days.Sum(courier => courier.vehicle.Hours.SecondsWithin(courier.Day.StartedAt, now)) / 3_600;
        fleetOrdersPerHour =
            (days.Sum(courier => courier.Day.Orders) + (AssumedHours * AssumedOrdersPerHour)) / (hours + AssumedHours);
    }

    public static VehicleState WithOneMore(Vehicle courier, double now)
    {
        var (startedAt, orders) = DayOf(courier, now);
        return courier.State with { DayStartedAt = startedAt, DeliveriesToday = orders + 1 };
    }

    /// <summary>
    /// What m more orders add to the variance of orders per hour is m · (lead + m / 2) · scale, if the
    /// courier works at the fleet's rate for the rest of the shift.
    /// </summary>
    public (double Lead, double Scale) Of(Vehicle courier)
    {
        var (startedAt, orders) = DayOf(courier, now);
        var shiftHours = Math.Clamp(
            courier.Hours.SecondsWithin(startedAt, startedAt + DaySeconds) / 3_600,
            ShortestShiftHours,
            LongestShiftHours
        );
        var expected = fleetOrdersPerHour * (courier.Hours.SecondsWithin(startedAt, now + TripSeconds) / 3_600);
        return (
            orders + courier.Orders.Count(order => order.State.Status != OrderStatus.PickedUp) - expected,
            1 / (shiftHours * shiftHours)
        );
    }

    private static (double StartedAt, int Orders) DayOf(Vehicle courier, double now)
    {
        if (courier.State.DayStartedAt is { } startedAt && now < startedAt + DaySeconds)
            return (startedAt, courier.State.DeliveriesToday);
        var earliest = Math.Max(
            now - (DaySeconds / 2),
            courier.State.DayStartedAt + DaySeconds ?? double.NegativeInfinity
        );
        return (Math.Max(earliest, courier.Hours.AtOrAfter(earliest)?.From ?? now), 0);
    }
}
