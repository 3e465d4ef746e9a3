using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

[JsonConverter(typeof(KebabCaseConverter))]
public enum TourStatus
{
    /// <summary>For its booking to be heard of, or to leave the waiting list.</summary>
    Waiting,
    Planning,
    Planned,

    /// <summary>The wishes conflict. The days hold the best plan without those that could not be met.</summary>
    Infeasible,
    Cancelled,
}

/// <summary>Where a travel time comes from.</summary>
[JsonConverter(typeof(KebabCaseConverter))]
public enum TravelSource { Streets, StraightLine, Given }

[JsonConverter(typeof(KebabCaseConverter))]
public enum LeftOutReason { Closed, TooFar, OverBudget, NoTime, Cap, HoursUnreadable, NotStepFree, Gone }

/// <summary>The way to a stop from the one before.</summary>
/// <param name="Path">The line to draw. Events leave it empty.</param>
public sealed record TourLeg(int Minutes, int Meters, TravelSource Source, IReadOnlyList<Position> Path);

/// <param name="Score">The sight's score times the interest in its category.</param>
/// <param name="HoursAssumed">The opening hours are a default or uncertain, so check them.</param>
/// <param name="Done">The visit was over, or under way, when the tour was last planned from here and now.</param>
public sealed record TourVisit(
    string SightId, string Name, DateTimeOffset Arrive, DateTimeOffset Start, DateTimeOffset Leave, Position Position, string Category, double Score, Money Price,
    string OpeningHours, bool HoursAssumed, bool Pinned, bool Done, TourLeg Leg);

/// <param name="VisitsBefore">How many of the day's visits come before it.</param>
public sealed record TourLunch(DateTimeOffset Start, DateTimeOffset End, Position Position, int VisitsBefore, TourLeg Leg);

/// <param name="Start">When the day may begin, after any train and ride.</param>
/// <param name="Depart">When to set out, so as not to wait at the first stop.</param>
/// <param name="Back">When <paramref name="To"/> is reached.</param>
public sealed record TourDay(
    DateOnly Date, DateTimeOffset Start, DateTimeOffset End, Position From, Position To, DateTimeOffset Depart, DateTimeOffset Back,
    IReadOnlyList<TourVisit> Visits, TourLunch? Lunch, TourLeg LastLeg);

/// <param name="Detail">A sentence for the traveller.</param>
public sealed record LeftOutSight(string SightId, string Name, LeftOutReason Reason, string Detail);

/// <summary>Wishes that cannot all be met.</summary>
/// <param name="Code"><c>must-see</c>, <c>lunch</c>, <c>day-too-short</c> or <c>arrives-too-late</c>.</param>
public sealed record TourConflict(string Code, string Detail, IReadOnlyList<string> SightIds);

/// <summary>What a tour and its events have in common.</summary>
public abstract record TourState
{
    /// <summary>1 when the tour is accepted, and one more for each plan and for the cancellation.</summary>
    public long Version { get; init; }

    public TourStatus Status { get; init; }

    /// <summary>The id of the key that asked for the tour.</summary>
    public string Owner { get; init; } = "";

    public string? Reference { get; init; }

    public string City { get; init; } = "";

    public string? BookingId { get; init; }

    /// <summary>Why it was cancelled: <c>requested</c>, <c>booking-cancelled</c>, <c>booking-expired</c> or <c>booking-not-found</c>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Reason { get; init; }

    public double Score { get; init; }

    /// <summary>The sum of the entry fees.</summary>
    public Money? Cost { get; init; }

    public IReadOnlyList<TourDay> Days { get; init; } = [];

    /// <summary>Every must-see and top sight that is not visited.</summary>
    public IReadOnlyList<LeftOutSight> LeftOut { get; init; } = [];

    public IReadOnlyList<TourConflict> Conflicts { get; init; } = [];

    /// <summary>What the plan had to assume.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The wishes with all edits so far, without the travel times.</summary>
    public TourWishes? Wishes { get; init; }

    /// <summary>When the train and the ride let the tour begin, as known when it was planned.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? ReadyAt { get; init; }

    /// <summary>Where and when the tour was last planned from.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public HereAndNow? Here { get; init; }
}

public sealed record Tour : TourState
{
    [JsonPropertyOrder(-1)]
    public string Id { get; init; } = "";
}

/// <summary>One entry of a tour's history.</summary>
public sealed record TourVersion(long Version, TourStatus Status, double Score, DateTimeOffset At);
