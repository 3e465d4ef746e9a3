using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

/// <summary>The body of every event about a tour.</summary>
public record TourEvent : TourState, IEvent
{
    /// <summary>Makes an event: an empty one, or one with a tour's state.</summary>
    public TourEvent() { }

    /// <summary>Makes an event: an empty one, or one with a tour's state.</summary>
    public TourEvent(Tour tour, DateTimeOffset occurredAt)
        : base(tour)
    {
        TourId = tour.Id;
        OccurredAt = occurredAt;
    }

    /// <summary>The id of the tour.</summary>
    [JsonPropertyOrder(-1)]
    public string TourId { get; init; } = "";

    /// <summary>When it happened.</summary>
    public DateTimeOffset OccurredAt { get; init; }

    /// <inheritdoc/>
    public EventSubject Subject() => new(TourId, Owner, BookingId);
}

/// <summary>A tour was accepted, and is waiting or being planned.</summary>
public sealed record TourRequested : TourEvent;

/// <summary>A tour has a new plan. Its status is <c>planned</c> or <c>infeasible</c>.</summary>
public sealed record TourPlanned : TourEvent;

/// <summary>A tour ended, on request or with its booking.</summary>
public sealed record TourCancelled : TourEvent;
