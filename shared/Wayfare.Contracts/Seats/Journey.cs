namespace Wayfare.Contracts;

/// <summary>A way to travel. Its segments can be passed to a booking as they are.</summary>
/// <param name="Price">For all the passengers asked for, as adults.</param>
public sealed record Journey(IReadOnlyList<JourneySegment> Segments, Money Price)
{
    public DateTimeOffset Departure => Segments[0].Departure;

    public DateTimeOffset Arrival => Segments[^1].Arrival;

    /// <summary>The fewest seats left on any of its trains.</summary>
    public int Available { get; init; }
}

public sealed record JourneySegment(string RunId, string From, string To, DateTimeOffset Departure, DateTimeOffset Arrival)
{
    public int FromCall { get; init; }

    /// <summary>The train's public name, such as <c>ICE 591</c>.</summary>
    public string? Name { get; init; }

    public string? FromName { get; init; }

    public string? ToName { get; init; }
}
