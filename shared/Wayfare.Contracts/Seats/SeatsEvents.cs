using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

/// <summary>The body of every event about a booking.</summary>
public record BookingEvent : BookingState, IEvent
{
    public BookingEvent()
    {
    }

    public BookingEvent(Booking booking, DateTimeOffset occurredAt)
        : base(booking) => (BookingId, OccurredAt) = (booking.Id, occurredAt);

    [JsonPropertyOrder(-1)]
    public string BookingId { get; init; } = "";

    public DateTimeOffset OccurredAt { get; init; }

    public EventSubject Subject() => new(BookingId, Owner, BookingId);
}

public sealed record BookingHeld : BookingEvent;

public sealed record BookingConfirmed : BookingEvent;

public sealed record BookingWaitlisted : BookingEvent;

/// <summary>A hold ran out, or the train left with the booking still on the waiting list.</summary>
public sealed record BookingExpired : BookingEvent;

/// <summary>Tickets were cancelled. The status is <c>cancelled</c> only when none is left.</summary>
public sealed record BookingCancelled : BookingEvent;

/// <summary>A delay, an exchange or a new timetable moved the booking's times.</summary>
public sealed record BookingRetimed : BookingEvent;

/// <summary>The chart numbered the booking's flexible tickets, or the operator had to move its seats.</summary>
public sealed record SeatsAssigned : BookingEvent;

/// <summary>Passengers' names were erased. Whoever copied them should erase them too.</summary>
public sealed record NamesErased : BookingEvent;

/// <summary>A delay leaves too little time for a change of trains.</summary>
public sealed record ConnectionBroken : BookingEvent
{
    public ConnectionBroken()
    {
    }

    public ConnectionBroken(BookingEvent booking)
        : base(booking)
    {
    }

    /// <summary>Where the change fails.</summary>
    public string Station { get; init; } = "";

    /// <summary>The next journeys from there to the destination that have seats for everyone.</summary>
    public IReadOnlyList<Journey> Alternatives { get; init; } = [];
}

/// <summary>The body of every event about a run.</summary>
public record RunEvent : IEvent
{
    public string RunId { get; init; } = "";

    public long Version { get; init; }

    public DateTimeOffset OccurredAt { get; init; }

    /// <summary>Always null: a run belongs to no seller.</summary>
    public string? Owner { get; init; }

    public RunStatus Status { get; init; }

    public IReadOnlyList<RunCall> Stops { get; init; } = [];

    public EventSubject Subject() => new(RunId, Owner);
}

public sealed record RunDelayed : RunEvent;

public sealed record RunCancelled : RunEvent;
