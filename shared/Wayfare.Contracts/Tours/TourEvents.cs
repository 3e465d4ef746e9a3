using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

/// <summary>The body of every event about a tour.</summary>
public record TourEvent : TourState, IEvent
{
    public TourEvent()
    {
    }

    public TourEvent(Tour tour, DateTimeOffset occurredAt)
        : base(tour) => (TourId, OccurredAt) = (tour.Id, occurredAt);

    [JsonPropertyOrder(-1)]
    public string TourId { get; init; } = "";

    public DateTimeOffset OccurredAt { get; init; }

    public EventSubject Subject() => new(TourId, Owner, BookingId);
}

/// <summary>A tour was accepted, and is waiting or being planned.</summary>
public sealed record TourRequested : TourEvent;

/// <summary>A tour has a new plan. Its status is <c>planned</c> or <c>infeasible</c>.</summary>
public sealed record TourPlanned : TourEvent;

public sealed record TourCancelled : TourEvent;
