using Wayfare.Dispatch.Engine.Fleets;

namespace Wayfare.Dispatch.Orders;

/// <summary>A step that a driver takes with an order.</summary>
/// <param name="Name">The last word of its route, which also stands in the order's history.</param>
/// <param name="NeededStatus">The status that the step needs, in words, for the refusal.</param>
/// <param name="TryApply">Takes the step at a time, and says whether the order allowed it.</param>
internal sealed record DriverAction(string Name, string NeededStatus, Func<Fleet, Order, double, bool> TryApply)
{
    public static DriverAction Accept { get; } =
        new("accept", "offered", (fleet, order, now) => fleet.Accept(order, now));

    public static DriverAction Decline { get; } =
        new("decline", "offered or assigned", (fleet, order, now) => fleet.Decline(order, now));

    public static DriverAction Arrive { get; } =
        new("arrive", "assigned", (fleet, order, now) => fleet.Arrive(order, now));

    public static DriverAction NoShow { get; } =
        new("no-show", "assigned", (fleet, order, now) => fleet.NoShow(order, now));

    public static DriverAction PickUp { get; } =
        new("pickup", "assigned", (fleet, order, now) => fleet.PickUp(order, now));

    public static DriverAction Complete { get; } =
        new("complete", "picked-up", (fleet, order, now) => fleet.Complete(order, now));
}
