using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

[JsonConverter(typeof(KebabCaseConverter))]
public enum BookingStatus { Held, Confirmed, Waitlisted, Cancelled, Expired }

[JsonConverter(typeof(KebabCaseConverter))]
public enum Seating
{
    /// <summary>A seat number at once.</summary>
    Now,

    /// <summary>One guaranteed seat for the whole ride, numbered when the chart is made.</summary>
    Flexible,

    /// <summary>The seat picked on the map.</summary>
    Chosen,
}

/// <summary>How close a group sits.</summary>
[JsonConverter(typeof(KebabCaseConverter))]
public enum Grouping { SideBySide, SameCoach, Split }

/// <summary>What a booking and its events have in common: everything but the passengers' names and ticket codes.</summary>
public abstract record BookingState
{
    public long Version { get; init; }

    public BookingStatus Status { get; init; }

    /// <summary>The id of the key that made the booking.</summary>
    public string Owner { get; init; } = "";

    /// <summary>The caller's own reference.</summary>
    public string? Reference { get; init; }

    public Seating Seating { get; init; }

    public IReadOnlyList<BookedSegment> Segments { get; init; } = [];

    public IReadOnlyList<Ticket> Tickets { get; init; } = [];

    /// <summary>What the booking costs after vouchers.</summary>
    public Money Price { get; init; } = new(0, "EUR");

    /// <summary>Each voucher that was spent, in the order applied.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<VoucherStep>? VoucherSteps { get; init; }

    /// <summary>The sum of all refunds so far.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Money? Refund { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? HoldExpiresAt { get; init; }

    /// <summary>When the last train is now expected at the passengers' destination. Linked rides and tours follow it.</summary>
    public DateTimeOffset Arrival { get; init; }

    /// <summary>Why the booking last changed, where its owner did not ask for it: <c>run-cancelled</c>, <c>reseated</c>, <c>promoted</c>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Reason { get; init; }
}

public sealed record Booking : BookingState
{
    [JsonPropertyOrder(-1)]
    public required string Id { get; init; }

    public IReadOnlyList<Passenger> Passengers { get; init; } = [];
}

/// <summary>One train of a booking, with its expected times.</summary>
public sealed record BookedSegment(string RunId, string From, string To, DateTimeOffset Departure, DateTimeOffset Arrival)
{
    /// <summary>The positions of the two calls in the run, which tell the visits of a loop apart.</summary>
    public int FromCall { get; init; }

    public int ToCall { get; init; }

    /// <summary>For two or more passengers whose seats are known.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Grouping? Grouping { get; init; }
}

/// <summary>One passenger on one train. <paramref name="Seat"/> is null until it is known.</summary>
public sealed record Ticket(string Id, string RunId, string From, string To, string? Seat, BookingStatus Status)
{
    /// <summary>The position in the booking's passengers.</summary>
    public int Passenger { get; init; }

    public int Class { get; init; } = 2;

    /// <summary>The fare before vouchers, in the booking's currency.</summary>
    public long Fare { get; init; }

    /// <summary>This ticket's share of the price, on which a refund is reckoned.</summary>
    public long Paid { get; init; }

    /// <summary>Where the passenger moves to another seat, for those who allowed that.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<SeatChange>? SeatChanges { get; init; }

    /// <summary>The passenger's wishes that this seat does not meet: <c>window</c>, <c>aisle</c>, <c>quiet</c>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? UnmetWishes { get; init; }
}

public sealed record SeatChange(string Station, string Seat);

/// <summary>The price before and after one voucher, in minor units.</summary>
public sealed record VoucherStep(string Code, long Before, long After);
