using System.Runtime.InteropServices;

namespace Wayfare.Sequencing.Rising;

/// <summary>
/// The most whole intervals, by patience sorting: keep the least end of a chain of each length. O(n log n).
/// </summary>
internal static class WholeChain
{
    public static RisingRun Longest(ReadOnlySpan<Interval> intervals)
    {
        var leastEnds = new List<long>();
        var lastIndices = new List<int>();
        var previous = new int[intervals.Length];
        for (var index = 0; index < intervals.Length; index++)
        {
            var (start, end) = intervals[index];
            var found = CollectionsMarshal.AsSpan(leastEnds).BinarySearch(start);
            var below = found < 0 ? ~found : found;
            previous[index] = below == 0 ? -1 : lastIndices[below - 1];
            if (below == leastEnds.Count)
            {
                leastEnds.Add(end);
                lastIndices.Add(index);
            }
            else if (end < leastEnds[below])
            {
                leastEnds[below] = end;
                lastIndices[below] = index;
            }
        }

        var picks = new Pick[leastEnds.Count];
        for (
            int place = picks.Length - 1, index = lastIndices.LastOrDefault();
            place >= 0;
            place--, index = previous[index]
        )
            picks[place] = new(index, intervals[index].Start, intervals[index].End);
        return new(picks.Length, picks);
    }
}
