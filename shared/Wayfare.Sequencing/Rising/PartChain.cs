namespace Wayfare.Sequencing.Rising;

/// <summary>
/// The most parts of width c, in O(n log n) where the paper takes O(n²). Let d[j] be the least end of a chain of j + 1
/// parts. An interval moves a whole range of d one place up and adds c to it, which for d[j] − j · c is one removal
/// and one insertion. The ranges are recorded, and read backwards they give the picks.
/// </summary>
internal static class PartChain
{
    public static RisingRun Longest(ReadOnlySpan<Interval> intervals, long width)
    {
        var leastEnds = new LeastEnds(width);
        var changed = new Range[intervals.Length];
        for (var index = 0; index < intervals.Length; index++)
        {
            var (start, end) = intervals[index];
            if (intervals[index].Length < width)
                continue;
            var (last, removedEnd) = leastEnds.RemoveFirstFrom(end - width + 1);
            var ownEnd = start + width - 1;
            var (first, insertedEnd) = leastEnds.InsertBeforeFirstFrom(start, atMost: Math.Min(ownEnd, removedEnd));
            changed[index] = (insertedEnd == ownEnd ? first : first + 1)..(last + 1);
        }

        var picks = new Pick[leastEnds.Count];
        for (int index = intervals.Length - 1, place = picks.Length - 1; place >= 0; index--)
        {
            if (place >= changed[index].Start.Value && place < changed[index].End.Value)
                picks[place--] = new(index, intervals[index].Start, 0);
        }

        for (var place = 0; place < picks.Length; place++)
        {
            var start = place == 0 ? picks[0].Start : Math.Max(picks[place].Start, picks[place - 1].End + 1);
            picks[place] = new(picks[place].Index, start, start + width - 1);
        }

        return new(picks.Length, picks);
    }
}
