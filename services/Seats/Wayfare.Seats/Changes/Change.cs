using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Changes;

internal enum ChangeKind
{
    /// <summary>At one station, or over a walk.</summary>
    Transfer,

    /// <summary>The vehicle goes on as the next train, so a passenger cannot miss it.</summary>
    InSeat,

    Forbidden,

    /// <summary>The stations have nothing to do with each other, as on a return or open-jaw journey.</summary>
    Unconnected,
}

/// <summary>How one gets from one train to the next, and the least time that it takes.</summary>
internal sealed record Change(ChangeKind Kind, int Seconds)
{
    /// <summary>Whether a search may offer it.</summary>
    public bool IsConnection => Kind is ChangeKind.Transfer or ChangeKind.InSeat;

    public bool LeavesTime(Call arrival, Call departure) =>
        Kind == ChangeKind.InSeat
            ? arrival.Arrival <= departure.Departure
            : arrival.ExpectedArrival.AddSeconds(Seconds) <= departure.ExpectedDeparture;
}
