namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>
/// Says at once when no present vehicle could take an order. The order stays, since one may be added.
/// </summary>
internal static class Shortages
{
    private const string NoSuitableVehicle = "no-suitable-vehicle";
    private const string NobodyOnDuty = "nobody-on-shift";

    public static Reason NoneFits(Order order)
    {
        var wheelchair = order.Request.NeedsWheelchair ? " and takes a wheelchair" : "";
        var need = order.IsRide ? $"seats {order.Request.Passengers}{wheelchair}" : "carries deliveries";
        return new(NoSuitableVehicle, $"The fleet has no vehicle that {need}.");
    }

    /// <summary>The state with the present shortage as its reason, or without one that has passed.</summary>
    public static OrderState Explained(FleetState fleet, Order order, OrderState state)
    {
        var shortage = state.IsPinned ? null : Of(fleet, order);
        return shortage is null && !IsShortage(state.Reason) ? state : state with { Reason = shortage };
    }

    /// <summary>Looks again at the orders for which a new or changed vehicle can make a difference.</summary>
    public static void Review(FleetState fleet, Vehicle changed)
    {
        bool MayDiffer(Order order) =>
            IsShortage(order.State.Reason)
                ? changed.Fits(order) || order.State.Reason!.Code == NobodyOnDuty
                : !changed.Profile.IsOnDuty || !changed.Fits(order);

        foreach (
            var order in fleet.Orders.Values.Where(order => order.State.Vehicle is null && MayDiffer(order)).ToList()
        )
        {
            var explained = Explained(fleet, order, order.State);
            if (explained.Reason != order.State.Reason)
                fleet.Set(order, explained, OrderEventKind.Changed);
        }
    }

    private static bool IsShortage(Reason? reason) => reason?.Code is NoSuitableVehicle or NobodyOnDuty;

    private static Reason? Of(FleetState fleet, Order order)
    {
        var fitting = fleet.Vehicles.Values.Where(vehicle => vehicle.Fits(order));
        if (fitting.Any(vehicle => vehicle.Profile.IsOnDuty))
            return null;
        return fitting.Any() ? new(NobodyOnDuty, "Every suitable vehicle is off duty.") : NoneFits(order);
    }
}
