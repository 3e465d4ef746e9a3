namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>What happened to an order.</summary>
public enum OrderEventKind
{
    /// <summary>It was added.</summary>
    Placed,

    /// <summary>Its pickup time became known or moved, or another vehicle is planned for it.</summary>
    Scheduled,

    /// <summary>A driver is asked.</summary>
    Offered,

    /// <summary>A vehicle has it.</summary>
    Assigned,

    /// <summary>It lost its vehicle, or its offer.</summary>
    Reopened,

    /// <summary>The passenger or the food is on board.</summary>
    PickedUp,

    /// <summary>It was dropped off.</summary>
    Completed,

    /// <summary>It was cancelled.</summary>
    Cancelled,

    /// <summary>No vehicle could serve it in time.</summary>
    Unserved,

    /// <summary>Its driver is at the pickup.</summary>
    Arrived,

    /// <summary>Its places, its party, its reason or its estimate changed, and its status did not.</summary>
    Changed,
}

/// <summary>Something that happened to an order.</summary>
/// <param name="State">The order's state just after the event.</param>
/// <param name="Kind">What happened.</param>
/// <param name="Order">The order, whose state may have moved on since.</param>
public readonly record struct OrderEvent(OrderEventKind Kind, Order Order, OrderState State);

/// <summary>What a caller must store and tell since it last asked.</summary>
public sealed class FleetChanges
{
    /// <summary>What happened, in order.</summary>
    public List<OrderEvent> Events { get; } = [];

    /// <summary>Every order whose state changed, also without an event, as when an estimate moves.</summary>
    public HashSet<Order> Orders { get; } = [];

    /// <summary>The vehicles whose profile or state changed.</summary>
    public HashSet<Vehicle> Vehicles { get; } = [];
}
