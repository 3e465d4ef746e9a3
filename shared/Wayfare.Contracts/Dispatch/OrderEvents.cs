using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

/// <summary>The body of every event about an order.</summary>
public record OrderEvent : OrderState, IEvent
{
    public OrderEvent()
    {
    }

    public OrderEvent(Order order, DateTimeOffset occurredAt)
        : base(order) => (OrderId, OccurredAt) = (order.Id, occurredAt);

    [JsonPropertyOrder(-1)]
    public string OrderId { get; init; } = "";

    public DateTimeOffset OccurredAt { get; init; }

    public EventSubject Subject() => new(OrderId, Owner, BookingId, (Vehicle ?? FormerVehicle) is { } vehicle ? $"{Fleet}/{vehicle}" : null);
}

public sealed record OrderPlaced : OrderEvent;

/// <summary>The pickup time became known or moved, or another vehicle is planned for a ride booked ahead.</summary>
public sealed record OrderScheduled : OrderEvent;

/// <summary>A driver is asked, and has until <c>offerExpiresAt</c> to accept.</summary>
public sealed record OrderOffered : OrderEvent;

public sealed record OrderAssigned : OrderEvent;

/// <summary>The order lost its vehicle or its offer, and looks for another.</summary>
public sealed record OrderReopened : OrderEvent;

public sealed record OrderPickedUp : OrderEvent;

public sealed record OrderCompleted : OrderEvent;

public sealed record OrderCancelled : OrderEvent;

public sealed record OrderUnserved : OrderEvent;
