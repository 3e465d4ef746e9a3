using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

/// <summary>The body of every event about an order.</summary>
public record OrderEvent : OrderState, IEvent
{
    /// <summary>Makes an event: an empty one, or one with an order's state.</summary>
    public OrderEvent() { }

    /// <summary>Makes an event: an empty one, or one with an order's state.</summary>
    public OrderEvent(Order order, DateTimeOffset occurredAt)
        : base(order)
    {
        OrderId = order.Id;
        OccurredAt = occurredAt;
    }

    /// <summary>The id of the order.</summary>
    [JsonPropertyOrder(-1)]
    public string OrderId { get; init; } = "";

    /// <summary>When it happened.</summary>
    public DateTimeOffset OccurredAt { get; init; }

    /// <inheritdoc/>
    public EventSubject Subject()
    {
        var vehicle = Vehicle ?? FormerVehicle;
        return new(OrderId, Owner, BookingId, vehicle is not null ? $"{Fleet}/{vehicle}" : null);
    }
}

/// <summary>An order was accepted.</summary>
public sealed record OrderPlaced : OrderEvent;

/// <summary>The pickup time became known or moved, or another vehicle is planned for a ride booked ahead.</summary>
public sealed record OrderScheduled : OrderEvent;

/// <summary>A driver is asked, and has until <c>offerExpiresAt</c> to accept.</summary>
public sealed record OrderOffered : OrderEvent;

/// <summary>A vehicle has the order.</summary>
public sealed record OrderAssigned : OrderEvent;

/// <summary>The order lost its vehicle or its offer, and looks for another.</summary>
public sealed record OrderReopened : OrderEvent;

/// <summary>The driver is at the pickup.</summary>
public sealed record OrderArrived : OrderEvent;

/// <summary>The order's places, party, reason or estimate changed, and its status did not.</summary>
public sealed record OrderChanged : OrderEvent;

/// <summary>The passenger or the food is on board.</summary>
public sealed record OrderPickedUp : OrderEvent;

/// <summary>The order was dropped off.</summary>
public sealed record OrderCompleted : OrderEvent;

/// <summary>The order ended on request, with its booking, as a no-show or as a failure.</summary>
public sealed record OrderCancelled : OrderEvent;

/// <summary>No vehicle could serve the order in time.</summary>
public sealed record OrderUnserved : OrderEvent;
