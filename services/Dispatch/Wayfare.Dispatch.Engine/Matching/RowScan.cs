using System.Numerics;
using System.Runtime.InteropServices;

namespace Wayfare.Dispatch.Engine.Matching;

/// <summary>
/// The two inner loops of <see cref="DenseAssignment"/>, vectorised. The scalar tails are their plain versions.
/// </summary>
internal static class RowScan
{
    /// <summary>
    /// Lowers each distance to offset + cost + price where that is less, and notes the row that did it.
    /// </summary>
    public static void Relax(
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> prices,
        double offset,
        int row,
        Span<double> distances,
        Span<long> reachedFrom
    )
    {
        var column = 0;
        for (; column <= costs.Length - Vector<double>.Count; column += Vector<double>.Count)
        {
            var through =
                new Vector<double>(costs[column..]) + new Vector<double>(prices[column..]) + new Vector<double>(offset);
            var known = new Vector<double>(distances[column..]);
            var isShorter = Vector.LessThan(through, known);
            Vector.ConditionalSelect(isShorter, through, known).CopyTo(distances[column..]);
            Vector
                .ConditionalSelect(isShorter, new Vector<long>(row), new Vector<long>(reachedFrom[column..]))
                .CopyTo(reachedFrom[column..]);
        }

        for (; column < costs.Length; column++)
        {
            var through = costs[column] + prices[column] + offset;
            if (through < distances[column])
            {
                distances[column] = through;
                reachedFrom[column] = row;
            }
        }
    }

    /// <summary>The first position of the least value, or −1 if all are infinite.</summary>
    public static int Least(ReadOnlySpan<double> values)
    {
        var column = 0;
        var lanes = new Vector<double>(double.PositiveInfinity);
        var least = double.PositiveInfinity;
        for (; column <= values.Length - Vector<double>.Count; column += Vector<double>.Count)
            lanes = Vector.MinNative(lanes, new Vector<double>(values[column..]));
        for (var lane = 0; lane < Vector<double>.Count; lane++)
            least = double.MinNative(least, lanes[lane]);
        for (; column < values.Length; column++)
            least = double.MinNative(least, values[column]);
        return double.IsPositiveInfinity(least)
            ? -1
            : MemoryMarshal.Cast<double, long>(values).IndexOf(BitConverter.DoubleToInt64Bits(least));
    }
}
