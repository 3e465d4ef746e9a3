using Wayfare.Checkers.Sequencing;

namespace Wayfare.Sequencing.Tests;

public sealed class IntervalSubsequenceTests
{
    [Fact]
    public void The_papers_examples_give_its_answers()
    {
        Assert.Equal(
            4,
            IntervalSubsequence
                .MostPoints([new(42, 50), new(20, 27), new(77, 81), new(28, 36), new(25, 46), new(19, 45)])
                .Value
        );
        Assert.Equal(
            3,
            IntervalSubsequence
                .MostWholes([new(42, 50), new(20, 27), new(77, 81), new(28, 36), new(25, 33), new(40, 45)])
                .Value
        );
        Assert.Equal(
            3,
            IntervalSubsequence.MostParts([new(42, 50), new(20, 27), new(77, 81), new(28, 36), new(25, 40)], 3).Value
        );
        Assert.Equal(
            28,
            IntervalSubsequence
                .LongestWholes([new(42, 50), new(20, 27), new(30, 35), new(3, 20), new(23, 31), new(27, 36)])
                .Value
        );
        Assert.Equal(
            22,
            IntervalSubsequence.LongestParts([new(31, 40), new(37, 45), new(25, 36), new(26, 30), new(42, 51)]).Value
        );
    }

    [Fact]
    public void Small_cases_agree_with_trying_every_subsequence()
    {
        var random = new Random(1);
        for (var round = 0; round < 3_000; round++)
        {
            var intervals = RandomIntervals(random, random.Next(9), spread: 20, longest: 9, drift: 0);
            var width = random.Next(1, 4);
            long Best(Func<long, Interval, (long Gain, long End)?> take, int from = 0, long lastEnd = -999)
            {
                if (from == intervals.Length)
                    return 0;

                var without = Best(take, from + 1, lastEnd);
                if (take(lastEnd, intervals[from]) is not { } taken)
                    return without;

                return Math.Max(without, taken.Gain + Best(take, from + 1, taken.End));
            }

            Check(
                intervals,
                width,
                Best(
                    (last, next) =>
                    {
                        var end = Math.Max(last + 1, next.Start) + width - 1;
                        return end <= next.End ? (1, end) : null;
                    }
                ),
                Best((last, next) => next.Start > last ? (1, next.End) : null),
                Best((last, next) => next.Start > last ? (next.Length, next.End) : null),
                Best((last, next) => next.End > last ? (Math.Min(next.Length, next.End - last), next.End) : null)
            );
        }
    }

    [Fact]
    public void Long_cases_agree_with_the_quadratic_programmes()
    {
        var random = new Random(2);
        for (var round = 0; round < 40; round++)
        {
            var intervals = RandomIntervals(
                random,
                1_200,
                spread: 1 << random.Next(4, 13),
                longest: 1 << random.Next(2, 13),
                drift: random.Next(-1, 5)
            );
            var plain = Array.ConvertAll(intervals, interval => (interval.Start, interval.End));
            var width = random.Next(1, 5);
            Check(
                intervals,
                width,
                QuadraticIntervals.MostParts(plain, width),
                QuadraticIntervals.MostWholes(plain),
                QuadraticIntervals.LongestWholes(plain),
                QuadraticIntervals.LongestParts(plain)
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Chains_long_enough_for_a_deep_tree_are_right(int width)
    {
        // The second half lies lower, so it also empties the nodes that the first half filled.
        var random = new Random(width);
        Interval[] intervals =
        [
            .. RandomIntervals(random, 7_000, 500, 9_000, 9)
                .Select(high => new Interval(high.Start + 90_000, high.End + 90_000)),
            .. RandomIntervals(random, 8_000, 500, 9_000, 9),
        ];
        var run = IntervalSubsequence.MostParts(intervals, width);
        Assert.Equal(
            QuadraticIntervals.MostParts(
                Array.ConvertAll(intervals, interval => (interval.Start, interval.End)),
                width
            ),
            run.Value
        );
        AssertRises(intervals, run, pick => pick.End - pick.Start + 1 == width);
    }

    [Fact]
    public void The_widest_intervals_do_not_overflow_and_backward_ones_are_refused()
    {
        Interval[] widest = [.. Enumerable.Repeat(new Interval(-Interval.Limit, Interval.Limit), 5)];
        Assert.Equal(2, IntervalSubsequence.MostParts(widest, Interval.Limit).Value);
        Assert.Equal(0, IntervalSubsequence.MostParts(widest, long.MaxValue).Value);
        Assert.Equal((2 * Interval.Limit) + 1, IntervalSubsequence.LongestParts(widest).Value);
        Assert.Throws<ArgumentException>(() => IntervalSubsequence.MostWholes([new(2, 1)]));
    }

    private static void Check(
        Interval[] intervals,
        int width,
        long mostParts,
        long mostWholes,
        long longestWholes,
        long longestParts
    )
    {
        RisingRun[] runs =
        [
            IntervalSubsequence.MostParts(intervals, width),
            IntervalSubsequence.MostWholes(intervals),
            IntervalSubsequence.LongestWholes(intervals),
            IntervalSubsequence.LongestParts(intervals),
        ];
        Assert.Equal([mostParts, mostWholes, longestWholes, longestParts], runs.Select(run => run.Value));
        Assert.All(runs[..2], run => Assert.Equal(run.Value, run.Picks.Count));
        Assert.All(runs[2..], run => Assert.Equal(run.Value, run.Picks.Sum(pick => pick.End - pick.Start + 1)));
        AssertRises(intervals, runs[0], pick => pick.End - pick.Start + 1 == width);
        Assert.All(runs[1..3], run =>
            AssertRises(intervals, run, pick => new Interval(pick.Start, pick.End) == intervals[pick.Index])
        );
        AssertRises(intervals, runs[3], pick => pick.End == intervals[pick.Index].End);
    }

    private static void AssertRises(Interval[] intervals, RisingRun run, Func<Pick, bool> hasShape)
    {
        Assert.All(run.Picks, pick =>
            Assert.True(
                hasShape(pick) && pick.Start >= intervals[pick.Index].Start && pick.End <= intervals[pick.Index].End
            )
        );
        Assert.All(run.Picks.Zip(run.Picks.Skip(1)), pair =>
            Assert.True(pair.First.Index < pair.Second.Index && pair.First.End < pair.Second.Start)
        );
    }

    private static Interval[] RandomIntervals(Random random, int count, int spread, int longest, int drift) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(index => (index * drift) + random.Next(-spread / 2, spread / 2))
                .Select(start => new Interval(start, start + random.Next(longest))),
        ];
}
