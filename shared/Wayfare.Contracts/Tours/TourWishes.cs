using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

/// <summary>Visits take a quarter longer, their stated time, or a quarter less.</summary>
[JsonConverter(typeof(KebabCaseConverter))]
public enum Pace { Normal, Relaxed, Fast }

[JsonConverter(typeof(KebabCaseConverter))]
public enum TourMode { Walking, StepFree, Cycling, Driving }

/// <summary>One day of a tour. Times are local, such as <c>09:00</c>.</summary>
/// <param name="End">When to be at <paramref name="To"/>. A time up to 05:00 may mean the next morning.</param>
/// <param name="Start">May be left out of the first day of a tour on a booking.</param>
/// <param name="To">Where the day ends; by default where it began.</param>
/// <param name="FromId">The name that the travel times give to <paramref name="From"/>.</param>
public sealed record DayWish(DateOnly Date, string End, Position From, string? Start = null, Position? To = null, string? FromId = null, string? ToId = null, int? MaxVisits = null);

/// <summary>A break that starts and ends between two local times, on every day that is long enough.</summary>
public sealed record LunchWish(string From = "12:00", string To = "14:00", int Minutes = 60);

/// <summary>A visit that starts at a fixed local time.</summary>
/// <param name="Minutes">In place of the sight's own visit length.</param>
public sealed record TimedTicket(string SightId, DateOnly Date, string Start, int? Minutes = null);

/// <summary>A visit that must stay in the tour: on a date if one is given, and at a local time if one is given.</summary>
public sealed record Pin(string SightId, DateOnly? Date = null, string? Start = null);

/// <summary>What a traveller wants.</summary>
public record TourWishes
{
    public required IReadOnlyList<DayWish> Days { get; init; }

    public IReadOnlyList<string>? MustSee { get; init; }

    public IReadOnlyList<string>? NeverSee { get; init; }

    /// <summary>Multiplies the scores of a category. The default is 1, and 0 leaves the category out.</summary>
    public IReadOnlyDictionary<string, double>? Interests { get; init; }

    public Pace? Pace { get; init; }

    public TourMode? Mode { get; init; }

    public LunchWish? Lunch { get; init; }

    public IReadOnlyList<TimedTicket>? Tickets { get; init; }

    public IReadOnlyList<Pin>? Pins { get; init; }

    /// <summary>For all the entry fees of the tour, in the city's currency.</summary>
    public Money? Budget { get; init; }

    public int? MaxVisitsPerDay { get; init; }

    /// <summary>The most visits of a category in the whole tour.</summary>
    public IReadOnlyDictionary<string, int>? CategoryCaps { get; init; }

    public IReadOnlyDictionary<string, int>? CategoryCapsPerDay { get; init; }

    /// <summary>These come before the city's travel times, and those before the streets.</summary>
    public IReadOnlyList<TravelTime>? TravelTimes { get; init; }

    /// <summary>The same wishes and seed give the same plan.</summary>
    public int? Seed { get; init; }
}

/// <summary>The body of <c>POST /v1/tours</c>, and the command on <c>wayfare.plan-tour</c>.</summary>
public sealed record PlanTour : TourWishes
{
    public required string City { get; init; }

    /// <summary>The tour then starts no earlier than this booking's train, and its ride, allow.</summary>
    public string? BookingId { get; init; }

    /// <summary>From the end of the ride, or the train's arrival if there is no ride, to the start of the tour. The default is 20.</summary>
    public int? MinutesAfterRide { get; init; }

    /// <summary>The caller's own reference.</summary>
    public string? Reference { get; init; }
}

/// <summary>Edits to a tour. All that they do not touch stays as far as it can.</summary>
/// <param name="Pin">Keeps or adds these visits. Without a date, a planned visit is pinned to its day.</param>
/// <param name="Move">Pins these visits to another date or time.</param>
/// <param name="Remove">Takes these sights out for good, until they are pinned again.</param>
/// <param name="Fresh">Plans anew, keeping only pins, tickets, must-sees and what was visited.</param>
/// <param name="Version">The version that was edited. If the tour has another by now, nothing is changed.</param>
public sealed record TourChange(
    IReadOnlyList<Pin>? Pin = null, IReadOnlyList<Pin>? Move = null, IReadOnlyList<string>? Unpin = null, IReadOnlyList<string>? Remove = null,
    HereAndNow? Here = null, bool Fresh = false, long? Version = null);

/// <summary>Where the traveller is. The rest of the tour is planned from there.</summary>
/// <param name="At">By default, now.</param>
/// <param name="Visited">The sights that were really seen; by default, all whose visit has begun.</param>
public sealed record HereAndNow(Position Position, DateTimeOffset? At = null, IReadOnlyList<string>? Visited = null);
