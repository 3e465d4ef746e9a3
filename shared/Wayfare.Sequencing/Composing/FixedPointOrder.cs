using Wayfare.Sequencing.Numbers;

namespace Wayfare.Sequencing.Composing;

/// <summary>
/// The order on which every fast algorithm rests (the paper's Lemma 6): slopes below one first, and each
/// group by its fixed point γ = b / (1 − a). A slope of one has γ = +∞ if b is negative, and −∞ otherwise. O(n log n).
/// </summary>
internal static class FixedPointOrder
{
    private const double NearTie = 1e-9;

    public static int[] Sort<T>(Line<T>[] lines)
        where T : struct, IScalar<T>
    {
        var order = new int[lines.Length];
        var keys = new double[lines.Length];
        var shrinking = lines.Count(line => line.Slope < T.One);
        var nextShrinking = 0;
        var nextGrowing = shrinking;
        var areKeysSound = true;
        for (var index = 0; index < lines.Length; index++)
        {
            var position = lines[index].Slope < T.One ? nextShrinking++ : nextGrowing++;
            order[position] = index;
            keys[position] = FixedPoint(lines[index], ref areKeysSound);
        }

        SortGroup(lines, order.AsSpan(..shrinking), keys.AsSpan(..shrinking), areKeysSound);
        SortGroup(lines, order.AsSpan(shrinking..), keys.AsSpan(shrinking..), areKeysSound);
        return order;
    }

    private static double FixedPoint<T>(Line<T> line, ref bool isSound)
        where T : struct, IScalar<T>
    {
        if (IsShift(line))
            return line.Offset < T.Zero ? double.PositiveInfinity : double.NegativeInfinity;
        if (!(line.Offset < T.Zero || line.Offset > T.Zero))
            return 0;
        var above = line.Offset.Approximate();
        var below = (T.One + -line.Slope).Approximate();
        isSound &= double.IsNormal(above) && double.IsNormal(below) && double.IsNormal(above / below);
        return above / below;
    }

    // Doubles sort quickly. Only runs of keys that doubles cannot tell apart are then compared in full.
    private static void SortGroup<T>(Line<T>[] lines, Span<int> order, Span<double> keys, bool areKeysSound)
        where T : struct, IScalar<T>
    {
        keys.Sort(order);
        for (int from = 0, to = 1; from < order.Length; from = to++)
        {
            while (
                to < order.Length
                && (!areKeysSound || keys[to].Equals(keys[to - 1]) || (T.IsExact && IsNear(keys[to - 1], keys[to])))
            )
                to++;
            if (to - from == 1)
                continue;
            if (T.IsExact || !areKeysSound)
                order[from..to]
                    .Sort(
                        (left, right) =>
                        {
                            var sign = Compare(lines[left], lines[right]);
                            return sign != 0 ? sign : left - right;
                        }
                    );
            else
                order[from..to].Sort();
        }
    }

    private static bool IsNear(double lower, double higher) =>
        double.IsFinite(higher) && higher - lower <= NearTie * Math.Abs(higher);

    private static int Compare<T>(Line<T> left, Line<T> right)
        where T : struct, IScalar<T>
    {
        static int Infinity(Line<T> line)
        {
            if (!IsShift(line))
                return 0;

            return line.Offset < T.Zero ? 1 : -1;
        }
        if (IsShift(left) || IsShift(right))
            return Infinity(left) - Infinity(right);
        var first = left.Offset * (T.One + -right.Slope);
        var second = right.Offset * (T.One + -left.Slope);
        if (first < second)
            return -1;

        return first > second ? 1 : 0;
    }

    private static bool IsShift<T>(Line<T> line)
        where T : struct, IScalar<T> => !(line.Slope < T.One || line.Slope > T.One);
}
