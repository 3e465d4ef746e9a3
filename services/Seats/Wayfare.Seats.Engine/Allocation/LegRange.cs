namespace Wayfare.Seats.Engine;

/// <summary>The legs a ticket holds, between two positions in a run's stops. The seat is free again from <paramref name="To"/> on.</summary>
public readonly record struct LegRange(int From, int To)
{
    public int Count => To - From;

    public bool Overlaps(LegRange other) => From < other.To && other.From < To;

    public override string ToString() => FormattableString.Invariant($"[{From}, {To})");
}
