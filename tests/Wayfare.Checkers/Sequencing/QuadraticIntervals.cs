namespace Wayfare.Checkers.Sequencing;

/// <summary>
/// The plain O(n²) dynamic programmes for rising interval subsequences, as oracles and as the benchmark's baseline.
/// </summary>
public static class QuadraticIntervals
{
    public static long MostParts(IReadOnlyList<(long Start, long End)> intervals, long width)
    {
        var leastEnds = new List<long> { long.MinValue };
        foreach (var (start, end) in intervals)
        {
            for (var count = leastEnds.Count - 1; count >= 0; count--)
            {
                var partEnd = Math.Max(leastEnds[count] + 1, start) + width - 1;
                if (partEnd > end)
                    continue;
                if (count + 1 == leastEnds.Count)
                    leastEnds.Add(partEnd);
                leastEnds[count + 1] = Math.Min(leastEnds[count + 1], partEnd);
            }
        }

        return leastEnds.Count - 1;
    }

    public static long MostWholes(IReadOnlyList<(long Start, long End)> intervals) =>
        Best(intervals, (lastEnd, start, _) => lastEnd < start ? 1 : null);

    public static long LongestWholes(IReadOnlyList<(long Start, long End)> intervals) =>
        Best(intervals, (lastEnd, start, end) => lastEnd < start ? end - start + 1 : null);

    public static long LongestParts(IReadOnlyList<(long Start, long End)> intervals) =>
        Best(intervals, (lastEnd, start, end) => lastEnd < end ? end - Math.Max(start - 1, lastEnd) : null);

    private static long Best(IReadOnlyList<(long Start, long End)> intervals, Func<long, long, long, long?> gain)
    {
        var endingAt = new long[intervals.Count];
        for (var last = 0; last < intervals.Count; last++)
        {
            var (start, end) = intervals[last];
            endingAt[last] = gain(long.MinValue, start, end) ?? 0;
            for (var before = 0; before < last; before++)
                endingAt[last] = Math.Max(
                    endingAt[last],
                    endingAt[before] + gain(intervals[before].End, start, end) ?? 0
                );
        }

        return endingAt.DefaultIfEmpty().Max();
    }
}
