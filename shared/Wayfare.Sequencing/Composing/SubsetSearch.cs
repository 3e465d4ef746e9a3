using System.Numerics;
using Wayfare.Sequencing.Numbers;

namespace Wayfare.Sequencing.Composing;

/// <summary>
/// The exact answer for any functions that only rise or only fall. O(2ⁿ n). Such a function takes its extremes at the
/// extremes of its input, so the greatest and the least value of each subset are all that need keeping.
/// </summary>
internal static class SubsetSearch
{
    private const int Greatest = 0;
    private const int Least = 1;

    public static int[] Maximize<T>(int count, Func<int, T, T> apply, T start, int fewest, int most)
        where T : struct, IScalar<T>
    {
        // A state's index is twice its subset's bits, plus 0 or 1 for whether its greatest or least value is meant.
        var values = new T[2 << count];
        var cameFrom = new int[2 << count];
        values[Greatest] = start;
        values[Least] = start;
        var best = fewest == 0 ? 0 : -1;
        for (var subset = 1; subset < 1 << count; subset++)
        {
            var size = BitOperations.PopCount((uint)subset);
            if (size > most)
                continue;
            Extend(subset, apply, values, cameFrom);
            var value = values[2 * subset];
            if (
                size >= fewest
                && (
                    best < 0
                    || value > values[2 * best]
                    || (size < BitOperations.PopCount((uint)best) && !(value < values[2 * best]))
                )
            )
                best = subset;
        }

        var order = new Stack<int>();
        for (var state = 2 * best; state > Least; state = cameFrom[state])
            order.Push(BitOperations.TrailingZeroCount((state ^ cameFrom[state]) >> 1));
        return [.. order];
    }

    private static void Extend<T>(int subset, Func<int, T, T> apply, T[] values, int[] cameFrom)
        where T : struct, IScalar<T>
    {
        var greatest = (2 * subset) + Greatest;
        var least = (2 * subset) + Least;
        var isFirst = true;
        for (var rest = subset; rest != 0; rest &= rest - 1)
        {
            var last = BitOperations.TrailingZeroCount(rest);
            for (var extreme = Greatest; extreme <= Least; extreme++, isFirst = false)
            {
                var before = (2 * (subset ^ (1 << last))) + extreme;
                var value = apply(last, values[before]);
                if (isFirst || value > values[greatest])
                {
                    values[greatest] = value;
                    cameFrom[greatest] = before;
                }
                if (isFirst || value < values[least])
                {
                    values[least] = value;
                    cameFrom[least] = before;
                }
            }
        }
    }
}
