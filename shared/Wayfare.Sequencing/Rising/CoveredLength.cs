namespace Wayfare.Sequencing.Rising;

/// <summary>
/// The greatest covered length. O(n log n). An interval follows the best chain that ends below its start or, when
/// parts count, the chain ending inside it whose length less its end is greatest. Both are range maxima over ends.
/// </summary>
internal static class CoveredLength
{
    public static RisingRun Greatest(ReadOnlySpan<Interval> intervals, bool takesParts)
    {
        var (ranks, distinctEnds) = Rank(intervals);
        var lengths = new RangeMaximum(distinctEnds);
        var lengthsLessEnds = new RangeMaximum(takesParts ? distinctEnds : 0);
        var previous = new int[intervals.Length];
        for (var index = 0; index < intervals.Length; index++)
        {
            var interval = intervals[index];
            var (startRank, endRank) = ranks[index];
            var below = lengths.Over(0, startRank);
            var length = Math.Max(below.Value, 0) + interval.Length;
            previous[index] = below.Index;
            if (takesParts)
            {
                if (
                    lengthsLessEnds.Over(startRank, endRank) is { Index: >= 0 } inside
                    && inside.Value + interval.End > length
                )
                {
                    length = inside.Value + interval.End;
                    previous[index] = inside.Index;
                }
                lengthsLessEnds.Raise(endRank, length - interval.End, index);
            }

            lengths.Raise(endRank, length, index);
        }

        var best = lengths.Over(0, distinctEnds);
        var picks = new List<Pick>();
        for (var index = best.Index; index >= 0; index = previous[index])
        {
            var (start, end) = intervals[index];
            picks.Add(
                new(index, previous[index] < 0 ? start : Math.Max(start, intervals[previous[index]].End + 1), end)
            );
        }

        picks.Reverse();
        return new(Math.Max(best.Value, 0), picks);
    }

    /// <summary>For each interval, how many distinct ends lie below its start, and below its end.</summary>
    private static ((int Start, int End)[] Ranks, int DistinctEnds) Rank(ReadOnlySpan<Interval> intervals)
    {
        var starts = new long[intervals.Length];
        var ends = new long[intervals.Length];
        for (var index = 0; index < intervals.Length; index++)
            (starts[index], ends[index]) = intervals[index];
        int[] byStart = [.. Enumerable.Range(0, starts.Length)];
        int[] byEnd = [.. byStart];
        Array.Sort(starts, byStart);
        Array.Sort(ends, byEnd);

        var ranks = new (int Start, int End)[intervals.Length];
        var distinct = 0;
        for (var place = 0; place < ends.Length; place++)
        {
            if (distinct == 0 || ends[place] != ends[distinct - 1])
                ends[distinct++] = ends[place];
            ranks[byEnd[place]].End = distinct - 1;
        }

        for (int place = 0, below = 0; place < starts.Length; place++)
        {
            while (ends[below] < starts[place])
                below++;
            ranks[byStart[place]].Start = below;
        }

        return (ranks, distinct);
    }
}
