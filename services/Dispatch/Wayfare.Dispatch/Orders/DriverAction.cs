using Wayfare.Dispatch.Engine.Fleets;

namespace Wayfare.Dispatch.Orders;

/// <summary>A step that a driver takes with an order.</summary>
/// <param name="NeededStatus">The status that the step needs, in words, for the refusal.</param>
/// <param name="TryApply">Takes the step at a time, and says whether the order allowed it.</param>
internal sealed record DriverAction(string NeededStatus, Func<Fleet, Order, double, bool> TryApply)
{
    public static DriverAction Accept { get; } = new("offered", (fleet, order, now) => fleet.Accept(order, now));

    public static DriverAction Decline { get; } =
        new("offered or assigned", (fleet, order, now) => fleet.Decline(order, now));

    public static DriverAction PickUp { get; } = new("assigned", (fleet, order, now) => fleet.PickUp(order, now));

    public static DriverAction Complete { get; } = new("picked-up", (fleet, order, now) => fleet.Complete(order, now));
}
