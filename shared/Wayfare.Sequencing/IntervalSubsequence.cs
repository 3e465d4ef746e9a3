using Wayfare.Sequencing.Rising;

namespace Wayfare.Sequencing;

/// <summary>
/// The best rising subsequences of a sequence of intervals (Chen and Yang, "The Most and Longest Increasing Interval
/// Subsequence Problems"). Each takes O(n log n) time and O(n) memory.
/// </summary>
public static class IntervalSubsequence
{
    /// <summary>The most intervals from which one value each can be taken, strictly rising.</summary>
    public static RisingRun MostPoints(ReadOnlySpan<Interval> intervals) => MostParts(intervals, width: 1);

    /// <summary>The most intervals from which a part of this width can be taken, each above the last.</summary>
    public static RisingRun MostParts(ReadOnlySpan<Interval> intervals, long width)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(width, 1);
        return PartChain.Longest(Checked(intervals), width);
    }

    /// <summary>The most intervals of which each starts after the last one ends.</summary>
    public static RisingRun MostWholes(ReadOnlySpan<Interval> intervals) => WholeChain.Longest(Checked(intervals));

    /// <summary>The greatest total length of intervals of which each starts after the last one ends.</summary>
    public static RisingRun LongestWholes(ReadOnlySpan<Interval> intervals) =>
        CoveredLength.Greatest(Checked(intervals), takesParts: false);

    /// <summary>
    /// The greatest length covered when ends strictly rise and each interval adds what lies above the last end.
    /// </summary>
    public static RisingRun LongestParts(ReadOnlySpan<Interval> intervals) =>
        CoveredLength.Greatest(Checked(intervals), takesParts: true);

    private static ReadOnlySpan<Interval> Checked(ReadOnlySpan<Interval> intervals)
    {
        for (var index = 0; index < intervals.Length; index++)
        {
            var (start, end) = intervals[index];
            if (start > end || start < -Interval.Limit || end > Interval.Limit)
                throw new ArgumentException(
                    $"Interval {index} must not end before it starts, and must lie within ±10¹⁸.",
                    nameof(intervals)
                );
        }

        return intervals;
    }
}
