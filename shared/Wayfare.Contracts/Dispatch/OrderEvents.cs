namespace Wayfare.Contracts;

public enum OrderStatus { Waiting, Scheduled, Open, Offered, Assigned, PickedUp, Completed, Cancelled, Unserved }

public enum OrderKind { Ride, Delivery }

/// <summary>The body of every event about an order.</summary>
public record OrderEvent : IEvent
{
    public string OrderId { get; init; } = "";

    public long Version { get; init; }

    public DateTimeOffset OccurredAt { get; init; }

    public string Owner { get; init; } = "";

    public OrderStatus Status { get; init; }

    public OrderKind Kind { get; init; }

    public string? BookingId { get; init; }

    public DateTimeOffset? PickupAt { get; init; }

    /// <summary>When the ride is expected to end, or did. A linked tour starts from it.</summary>
    public DateTimeOffset? DropoffAt { get; init; }

    public EventSubject Subject() => new(OrderId, Owner, BookingId);
}

public sealed record OrderPlaced : OrderEvent;

public sealed record OrderScheduled : OrderEvent;

public sealed record OrderAssigned : OrderEvent;

public sealed record OrderPickedUp : OrderEvent;

public sealed record OrderCompleted : OrderEvent;

public sealed record OrderCancelled : OrderEvent;

public sealed record OrderUnserved : OrderEvent;
