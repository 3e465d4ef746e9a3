namespace Wayfare.Sequencing.Rising;

/// <summary>A segment tree of values that only rise, each with the index of the interval that set it.</summary>
internal sealed class RangeMaximum
{
    // Node 0 is no part of the tree, and stands for nothing found.
    private readonly long[] values;
    private readonly int[] indices;
    private readonly int size;

    public RangeMaximum(int size)
    {
        this.size = size;
        values = new long[(2 * size) + 1];
        indices = new int[(2 * size) + 1];
        Array.Fill(values, long.MinValue);
        indices[0] = -1;
    }

    public void Raise(int position, long value, int index)
    {
        for (var node = position + size; node > 0 && values[node] < value; node >>= 1)
        {
            values[node] = value;
            indices[node] = index;
        }
    }

    /// <summary>
    /// The greatest from <paramref name="from"/> up to, not including, <paramref name="to"/>. Its index is −1 if there
    /// is none.
    /// </summary>
    public (long Value, int Index) Over(int from, int to)
    {
        // Which nodes count is random, so they are picked by multiplication, not by branches that would be
        // mispredicted.
        var best = 0;
        var bestValue = long.MinValue;
        for (int left = from + size, right = to + size; left < right; left = (left + 1) >> 1, right >>= 1)
        {
            var onLeft = left * (left & 1);
            var onRight = (right - 1) * (right & 1);
            if (values[onLeft] > bestValue)
            {
                best = onLeft;
                bestValue = values[onLeft];
            }
            if (values[onRight] > bestValue)
            {
                best = onRight;
                bestValue = values[onRight];
            }
        }

        return (bestValue, indices[best]);
    }
}
