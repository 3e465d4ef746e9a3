namespace Wayfare.Seats.Engine;

/// <param name="Seat">The seat picked on the map.</param>
public sealed record Traveller(Wishes Wishes = Wishes.None, bool NeedsWheelchairPlace = false, int? Seat = null);

/// <summary>Seats for people who travel together. Either all of them have picked a seat, or none has.</summary>
public sealed record SeatRequest(LegRange Legs, IReadOnlyList<Traveller> Travellers)
{
    public bool IsFirstClass { get; init; }

    /// <summary>Leaves the seats unnumbered until the chart is made.</summary>
    public bool IsFlexible { get; init; }

    public bool AllowsSeatChanges { get; init; }
}

public abstract record SaleOutcome;

/// <param name="Tickets">For each traveller the handle of the ticket, or of its parts if the seat changes on the way.</param>
public sealed record Sold(IReadOnlyList<IReadOnlyList<int>> Tickets) : SaleOutcome;

/// <summary>This leg has too few seats left.</summary>
public sealed record LegFull(int Leg) : SaleOutcome;

/// <summary>Every leg has room, but told seats leave none free for the whole ride. A seat change would succeed.</summary>
public sealed record NoThroughSeat : SaleOutcome;

/// <summary>The picked seat is told to someone else, out of use, or needed for a flexible ticket that fits nowhere else.</summary>
public sealed record SeatTaken(int Seat) : SaleOutcome;
