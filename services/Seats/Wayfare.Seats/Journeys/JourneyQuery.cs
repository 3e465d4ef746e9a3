using Wayfare.Seats.Changes;

namespace Wayfare.Seats.Journeys;

/// <param name="Date">The date of the departure, on the clock of its station.</param>
internal sealed record JourneyQuery(DateOnly Date)
{
    public int Passengers { get; init; } = 1;

    public int MaxChanges { get; init; } = 2;

    public int? Class { get; init; }

    public DateTimeOffset? NotBefore { get; init; }

    /// <summary>The train that the passengers come from. The first change must work too.</summary>
    public ChangeEnd? After { get; init; }

    /// <summary>Also gives trains that have left or are sold out.</summary>
    public bool IncludesUnsellable { get; init; }
}
