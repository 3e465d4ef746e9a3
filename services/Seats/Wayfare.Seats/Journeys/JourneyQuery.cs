namespace Wayfare.Seats.Journeys;

/// <param name="Date">The local date of the departure.</param>
internal sealed record JourneyQuery(string From, string To, DateOnly Date)
{
    public int Passengers { get; init; } = 1;
    public int MaxChanges { get; init; } = 2;
    public int? Class { get; init; }
    public DateTimeOffset? NotBefore { get; init; }

    /// <summary>Also gives trains that have left or are sold out.</summary>
    public bool IncludesUnsellable { get; init; }
}
