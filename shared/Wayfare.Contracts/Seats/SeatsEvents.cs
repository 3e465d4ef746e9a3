using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

/// <summary>The body of every event about a booking.</summary>
public record BookingEvent : BookingState, IEvent
{
    /// <summary>Makes an event: an empty one, or one with a booking's state.</summary>
    public BookingEvent() { }

    /// <summary>Makes an event: an empty one, or one with a booking's state.</summary>
    public BookingEvent(Booking booking, DateTimeOffset occurredAt)
        : base(booking)
    {
        BookingId = booking.Id;
        OccurredAt = occurredAt;
    }

    /// <summary>The id of the booking.</summary>
    [JsonPropertyOrder(-1)]
    public string BookingId { get; init; } = "";

    /// <summary>When it happened.</summary>
    public DateTimeOffset OccurredAt { get; init; }

    /// <inheritdoc/>
    public EventSubject Subject() => new(BookingId, Owner, BookingId);
}

/// <summary>A booking has its seats until its hold runs out.</summary>
public sealed record BookingHeld : BookingEvent;

/// <summary>A booking is sold: at once, from a hold, or from the waiting list.</summary>
public sealed record BookingConfirmed : BookingEvent;

/// <summary>A booking has joined the waiting list.</summary>
public sealed record BookingWaitlisted : BookingEvent;

/// <summary>A hold ran out, or the train left with the booking still on the waiting list.</summary>
public sealed record BookingExpired : BookingEvent;

/// <summary>Tickets were cancelled. The status is <c>cancelled</c> only when none is left.</summary>
public sealed record BookingCancelled : BookingEvent;

/// <summary>The booking's trains, times or stops have changed, or a segment's disruption has begun or ended.</summary>
public sealed record BookingRetimed : BookingEvent;

/// <summary>The chart numbered the booking's flexible tickets, or the operator had to move its seats.</summary>
public sealed record SeatsAssigned : BookingEvent;

/// <summary>Passengers' names were erased. Whoever copied them should erase them too.</summary>
public sealed record NamesErased : BookingEvent;

/// <summary>Compensation for a delay was claimed.</summary>
public sealed record BookingCompensated : BookingEvent;

/// <summary>The journey cannot be made as booked: a change fails, a stop is skipped, or a train does not run.</summary>
public sealed record ConnectionBroken : BookingEvent
{
    /// <summary>Makes an event: an empty one, or one with a booking's state.</summary>
    public ConnectionBroken() { }

    /// <summary>Makes an event: an empty one, or one with a booking's state.</summary>
    public ConnectionBroken(BookingEvent booking)
        : base(booking) { }

    /// <summary>Where the journey breaks off.</summary>
    public string Station { get; init; } = "";

    /// <summary>The next journeys from there to the destination that have seats for everyone.</summary>
    public IReadOnlyList<Journey> Alternatives { get; init; } = [];
}

/// <summary>The body of every event about a run.</summary>
public record RunEvent : IEvent
{
    /// <summary>The id of the run: one train on one date.</summary>
    public string RunId { get; init; } = "";

    /// <summary>Rises with every change. Keep the highest and ignore the rest.</summary>
    public long Version { get; init; }

    /// <summary>When it happened.</summary>
    public DateTimeOffset OccurredAt { get; init; }

    /// <summary>Always null: a run belongs to no seller.</summary>
    public string? Owner { get; init; }

    /// <summary>Whether the run is on sale.</summary>
    public RunStatus Status { get; init; }

    /// <summary>Why it is withdrawn, as in <see cref="Run.Reason"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Reason { get; init; }

    /// <summary>Its calls, with their expected times.</summary>
    public IReadOnlyList<RunCall> Stops { get; init; } = [];

    /// <inheritdoc/>
    public EventSubject Subject() => new(RunId, Owner);
}

/// <summary>A run's times or stops have changed, or it was withdrawn, or is on sale again.</summary>
public sealed record RunDelayed : RunEvent;

/// <summary>A run was cancelled.</summary>
public sealed record RunCancelled : RunEvent;
