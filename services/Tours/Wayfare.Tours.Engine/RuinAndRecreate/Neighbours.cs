using System.Runtime.CompilerServices;
using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.RuinAndRecreate;

/// <summary>For each place, the others that could most easily come just before or after it, nearest first.</summary>
internal sealed class Neighbours(Instance instance)
{
    private const int MaxCount = 64;

    private readonly int[]?[] lists = new int[instance.PlaceCount][];
    private readonly TimeWindow[] spans =
    [
        .. Enumerable.Range(0, instance.PlaceCount).Select(place => Span(instance, place)),
    ];

    /// <summary>
    /// Sorted on first use, so that a short search of a large problem does not pay for all. Threads that race compute
    /// the same list.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] Of(int place) => lists[place] ??= Sort(place);

    private static TimeWindow Span(Instance instance, int place)
    {
        var open = Instance.Never;
        var close = 0;
        foreach (var table in instance.Windows)
        {
            open = Math.Min(open, table.EarliestStart(place, 0));
            close = Math.Max(close, table.LatestStart(place, Instance.Never));
        }

        return new TimeWindow(open, close);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Sort(int place)
    {
        var nearest = new int[Math.Min(MaxCount, instance.PlaceCount - 1)];
        Span<long> distances = stackalloc long[MaxCount];
        var count = 0;
        for (var other = 0; other < instance.PlaceCount; other++)
        {
            var apart = Math.Max(
                0,
                Math.Max(spans[other].Open - spans[place].Close, spans[place].Open - spans[other].Close)
            );
            var row = (place * instance.NodeCount) + other;
            long distance = Math.Min(instance.Times.Outward[row], instance.Times.Inward[row]) + (apart / 4);
            if (other == place || (count == nearest.Length && distance >= distances[count - 1]))
                continue;
            var slot = count < nearest.Length ? count++ : count - 1;
            for (; slot > 0 && distances[slot - 1] > distance; slot--)
            {
                distances[slot] = distances[slot - 1];
                nearest[slot] = nearest[slot - 1];
            }
            distances[slot] = distance;
            nearest[slot] = other;
        }

        return nearest;
    }
}
