namespace Wayfare.Dispatch.Engine.Fleets;

public enum OrderEventKind
{
    Placed,

    /// <summary>Its pickup time became known or moved, or another vehicle is planned for it.</summary>
    Scheduled,

    Offered,
    Assigned,

    /// <summary>It lost its vehicle, or its offer.</summary>
    Reopened,

    PickedUp,
    Completed,
    Cancelled,
    Unserved,
}

/// <param name="State">The order's state just after the event.</param>
public readonly record struct OrderEvent(OrderEventKind Kind, Order Order, OrderState State);

/// <summary>What a caller must store and tell since it last asked.</summary>
public sealed class FleetChanges
{
    public List<OrderEvent> Events { get; } = [];

    /// <summary>Every order whose state changed, also without an event, as when an estimate moves.</summary>
    public HashSet<Order> Orders { get; } = [];

    public HashSet<Vehicle> Vehicles { get; } = [];
}
