namespace Wayfare.Sequencing.Rising;

/// <summary>A segment tree of values that only rise, each with the index of the interval that set it.</summary>
internal sealed class RangeMaximum
{
    private static readonly (long Value, int Index) Nothing = (long.MinValue, -1);

    private readonly (long Value, int Index)[] nodes;
    private readonly int size;

    public RangeMaximum(int size)
    {
        this.size = size;
        nodes = new (long, int)[2 * size];
        Array.Fill(nodes, Nothing);
    }

    public void Raise(int position, long value, int index)
    {
        for (var node = position + size; node > 0 && nodes[node].Value < value; node /= 2)
            nodes[node] = (value, index);
    }

    /// <summary>The greatest from <paramref name="from"/> up to, not including, <paramref name="to"/>. Its index is −1 if there is none.</summary>
    public (long Value, int Index) Over(int from, int to)
    {
        var best = Nothing;
        for (int left = from + size, right = to + size; left < right; left = (left + 1) / 2, right /= 2)
        {
            if (left % 2 == 1 && nodes[left].Value > best.Value)
                best = nodes[left];
            if (right % 2 == 1 && nodes[right - 1].Value > best.Value)
                best = nodes[right - 1];
        }

        return best;
    }
}
