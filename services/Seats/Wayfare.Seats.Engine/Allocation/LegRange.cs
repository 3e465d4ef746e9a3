namespace Wayfare.Seats.Engine;

/// <summary>
/// The legs a ticket holds, between two positions in a run's stops. The seat is free again from <paramref name="To"/>
/// on.
/// </summary>
/// <param name="From">The stop at which the passenger boards, from 0.</param>
/// <param name="To">The stop at which the passenger leaves.</param>
public readonly record struct LegRange(int From, int To)
{
    /// <summary>How many legs it has.</summary>
    public int Count => To - From;

    /// <summary>Whether the two share a leg, and so cannot share a seat.</summary>
    public bool Overlaps(LegRange other) => From < other.To && other.From < To;

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"[{From}, {To})");
}
