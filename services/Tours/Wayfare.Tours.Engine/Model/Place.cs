namespace Wayfare.Tours.Engine;

/// <summary>
/// When a visit may start, both ends included. To end a visit by closing time, subtract its duration.
/// </summary>
/// <param name="Open">The earliest start of a visit.</param>
/// <param name="Close">The latest start of a visit.</param>
public readonly record struct TimeWindow(int Open, int Close);

/// <summary>A point that a route may visit once, or that routes start or end at.</summary>
/// <param name="Profit">
/// What a visit earns. A place with no profit is visited only if it is required or has a priority.
/// </param>
/// <param name="Duration">How long a visit takes.</param>
public sealed record Place(int Profit = 0, int Duration = 0)
{
    /// <summary>The highest priority that a place can have.</summary>
    public const int MaxPriority = 2;

    /// <summary>When a visit may start, on any route. Null is always; an empty list is never.</summary>
    public IReadOnlyList<TimeWindow>? Windows { get; init; }

    /// <summary>One list of windows for each route, in place of <see cref="Windows"/>.</summary>
    public IReadOnlyList<IReadOnlyList<TimeWindow>>? WindowsByRoute { get; init; }

    /// <summary>
    /// Comes before all priorities and profit. One that does not fit is named in
    /// <see cref="Solution.MissingRequired"/>.
    /// </summary>
    public bool Required { get; init; }

    /// <summary>
    /// From 0 to <see cref="MaxPriority"/>. One more visit of a higher priority outweighs everything below it.
    /// </summary>
    public int Priority { get; init; }

    /// <summary>The only route that may visit this place.</summary>
    public int? Route { get; init; }
}
