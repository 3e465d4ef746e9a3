using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Engine.Travel;

namespace Wayfare.Dispatch.Engine.Deliveries;

/// <summary>
/// What a courier is worth to orders not yet placed: its lead over the next dozen at the restaurants of the latest
/// orders. Charging this sends an outlying courier to an order with time to spare, and keeps the well-placed ones free.
/// </summary>
internal static class CourierOpportunityCost
{
    private const int LatestOrders = 40;
    private const int Rivals = 12;
    private const double ShareOfTheLead = 0.15;
    private const double SecondsWithoutRivals = 2_400;

    public static void Assess(FleetState fleet, List<Courier> couriers, double now)
    {
        var latest = fleet.Recent.All.TakeLast(LatestOrders).ToList();
        foreach (
            var restaurant in latest
                .Where(order => !order.IsRide)
                .Select(order => new SpherePoint(order.Request.Pickup))
        )
        {
            var soonest = couriers
                .Select(courier =>
                    (
                        Courier: courier,
                        At: courier.FreeAt + (courier.Point.MetersTo(restaurant) / fleet.Settings.SpeedMetersPerSecond)
                    )
                )
                .Where(arrival => arrival.At < arrival.Courier.WorksUntil)
                .OrderBy(arrival => arrival.At)
                .Take(Rivals + 1)
                .ToList();
            var fallbackAt = soonest.Count > Rivals ? soonest[Rivals].At : now + SecondsWithoutRivals;
            foreach (var (courier, at) in soonest)
                courier.WorthSeconds += ShareOfTheLead * Math.Max(0, fallbackAt - at) / latest.Count;
        }
    }
}
