using System.Collections;
using Wayfare.Sequencing.Numbers;

namespace Wayfare.Sequencing.Composing;

/// <summary>
/// A given number of functions, by a dynamic programme over the fixed-point order: the best value after each count.
/// Exactly k runs it on every rotation (the paper's Theorem 2), O(kn²). At most k needs no rotation, O(kn): each
/// function of a smallest best choice helps, and functions that help are best applied in the unrotated order.
/// </summary>
internal static class CountedComposition
{
    private const long MaxRecordedChoices = int.MaxValue;

    public static int[] Exactly<T>(Line<T>[] sorted, T start, int count)
        where T : struct, IScalar<T>
    {
        var rotations = count == 1 ? 1 : sorted.Length;
        new StepBudget().Spend(
            (double)Math.Min(count, sorted.Length - count + 1) * sorted.Length * rotations,
            "k · n²"
        );
        Line<T>[] twice = [.. sorted, .. sorted];
        var values = new T[count + 1];
        var bestFirst = 0;
        var bestValue = start;
        for (var first = 0; first < rotations; first++)
        {
            Fill(twice.AsSpan(first, sorted.Length), start, values, fewest: count, choices: null);
            if (first == 0 || values[count] > bestValue)
            {
                bestFirst = first;
                bestValue = values[count];
            }
        }

        var choices = Choices(sorted.Length, count);
        Fill(twice.AsSpan(bestFirst, sorted.Length), start, values, fewest: count, choices);
        return
        [
            .. Trace(choices, sorted.Length, count, count).Select(position => (position + bestFirst) % sorted.Length),
        ];
    }

    /// <param name="without">A position to leave out, or a negative number.</param>
    public static (List<int> Positions, T Value) AtMost<T>(Line<T>[] sorted, T start, int most, int without)
        where T : struct, IScalar<T>
    {
        Line<T>[] lines = without < 0 ? sorted : [.. sorted.AsSpan(..without), .. sorted.AsSpan((without + 1)..)];
        var values = new T[most + 1];
        var choices = Choices(lines.Length, most);
        Fill(lines, start, values, fewest: 0, choices);
        var best = 0;
        for (var count = 1; count <= most; count++)
            best = values[count] > values[best] ? count : best;
        return (
            Trace(choices, lines.Length, most, best)
                .ConvertAll(position => without >= 0 && position >= without ? position + 1 : position),
            values[best]
        );
    }

    private static BitArray Choices(int lines, int most) =>
        (long)lines * most <= MaxRecordedChoices
            ? new BitArray(lines * most)
            : throw new TooHardException(
                $"This needs a table of k · n entries, here more than the limit of {MaxRecordedChoices}. Use fewer functions or a smaller k."
            );

    private static void Fill<T>(ReadOnlySpan<Line<T>> lines, T start, T[] values, int fewest, BitArray? choices)
        where T : struct, IScalar<T>
    {
        var most = values.Length - 1;
        values[0] = start;
        for (var position = 0; position < lines.Length; position++)
        {
            var line = lines[position];
            var lowest = Math.Max(1, fewest - (lines.Length - 1 - position));
            for (var count = Math.Min(most, position + 1); count >= lowest; count--)
            {
                var next = line.Apply(values[count - 1]);
                if (count == position + 1 || next > values[count])
                {
                    values[count] = next;
                    choices?.Set((position * most) + count - 1, value: true);
                }
            }
        }
    }

    private static List<int> Trace(BitArray choices, int lines, int most, int count)
    {
        var positions = new List<int>(count);
        for (var position = lines - 1; count > 0; position--)
        {
            if (choices[(position * most) + count - 1])
            {
                positions.Add(position);
                count--;
            }
        }

        positions.Reverse();
        return positions;
    }
}
