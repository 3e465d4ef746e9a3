using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

[JsonConverter(typeof(KebabCaseConverter))]
public enum OrderStatus { Waiting, Scheduled, Open, Offered, Assigned, PickedUp, Completed, Cancelled, Unserved }

[JsonConverter(typeof(KebabCaseConverter))]
public enum OrderKind { Ride, Delivery }

/// <summary>Why something happened to an order. Programs switch on <paramref name="Code"/>; <paramref name="Detail"/> is for people.</summary>
public sealed record OrderReason(string Code, string Detail);

/// <summary>What an order and its events have in common.</summary>
public abstract record OrderState
{
    public long Version { get; init; }

    public OrderStatus Status { get; init; }

    /// <summary>The id of the key that placed the order.</summary>
    public string Owner { get; init; } = "";

    /// <summary>The caller's own reference.</summary>
    public string? Reference { get; init; }

    public string Fleet { get; init; } = "";

    public OrderKind Kind { get; init; }

    public string? BookingId { get; init; }

    public Position Pickup { get; init; } = new(0, 0);

    public Position Dropoff { get; init; } = new(0, 0);

    public int Passengers { get; init; }

    public bool Wheelchair { get; init; }

    public bool Priority { get; init; }

    public string? Restaurant { get; init; }

    public DateTimeOffset PlacedAt { get; init; }

    /// <summary>When the passenger or the food is ready. Null while a linked order waits for news of its booking.</summary>
    public DateTimeOffset? PickupAt { get; init; }

    /// <summary>For a delivery, the same as <see cref="PickupAt"/>.</summary>
    public DateTimeOffset? ReadyAt { get; init; }

    /// <summary>When a delivery was promised.</summary>
    public DateTimeOffset? PromisedAt { get; init; }

    /// <summary>When the pickup is expected, or was.</summary>
    public DateTimeOffset? PickupEta { get; init; }

    /// <summary>When the ride is expected to end, or did. A linked tour starts from it.</summary>
    public DateTimeOffset? DropoffAt { get; init; }

    /// <summary>The vehicle that is offered the order, has it, or completed it.</summary>
    public string? Vehicle { get; init; }

    /// <summary>The vehicle in mind for a scheduled or open order. It may still change.</summary>
    public string? PlannedVehicle { get; init; }

    /// <summary>The vehicle that last lost the order.</summary>
    public string? FormerVehicle { get; init; }

    public DateTimeOffset? OfferExpiresAt { get; init; }

    /// <summary>Why <see cref="Vehicle"/> won the order.</summary>
    public OrderReason? Assignment { get; init; }

    /// <summary>Why the order was cancelled, went unserved or lost its vehicle.</summary>
    public OrderReason? Reason { get; init; }
}

/// <summary>A ride or a delivery.</summary>
public sealed record Order : OrderState
{
    [JsonPropertyOrder(-1)]
    public required string Id { get; init; }
}
