using System.Collections.Concurrent;
using Wayfare.Contracts;
using Wayfare.Geo.Visitors;

namespace Wayfare.Tours.Travel;

/// <summary>
/// Whole minutes between a city's sights in one mode. A row is searched when first needed, and then shared by all
/// plans.
/// </summary>
internal sealed class SightDistances(VisitorRouter router, IEnumerable<Position> sights)
{
    public const int NoWay = ushort.MaxValue;

    private const int MaxCachedCells = 16 << 20;

    private readonly ConcurrentDictionary<int, ushort[]> rows = new();

    public VisitorRouter Router => router;

    public VisitorPoint[] Points { get; } = [.. sights.Select(position => router.Locate(position.ToPoint()))];

    /// <summary>Rounded up. Longer than any day means no way.</summary>
    public static ushort ToMinutes(double seconds) =>
        (ushort)Math.Clamp(Math.Ceiling((seconds / 60) - 1e-9), 0, ushort.MaxValue);

    public ushort[] From(int sight)
    {
        if (rows.TryGetValue(sight, out var row))
            return row;
        if ((long)rows.Count * Points.Length > MaxCachedCells)
            rows.Clear();
        row = [.. router.SecondsFrom(Points[sight], Points).Select(ToMinutes)];
        rows[sight] = row;
        return row;
    }
}
