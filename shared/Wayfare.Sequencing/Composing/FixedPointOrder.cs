using Wayfare.Sequencing.Numbers;

namespace Wayfare.Sequencing.Composing;

/// <summary>
/// The order on which every fast algorithm rests (the paper's Lemma 6): slopes below one first, and each
/// group by its fixed point γ = b / (1 − a). A slope of one has γ = +∞ if b is negative, and −∞ otherwise. O(n log n).
/// </summary>
internal static class FixedPointOrder
{
    private const double NearTie = 1e-9;

    public static int[] Sort<T>(Line<T>[] lines) where T : struct, IScalar<T>
    {
        var (order, keys) = (new int[lines.Length], new double[lines.Length]);
        var shrinking = lines.Count(line => line.Slope < T.One);
        var (nextShrinking, nextGrowing) = (0, shrinking);
        var areKeysSound = true;
        for (var index = 0; index < lines.Length; index++)
        {
            var position = lines[index].Slope < T.One ? nextShrinking++ : nextGrowing++;
            (order[position], keys[position]) = (index, FixedPoint(lines[index], ref areKeysSound));
        }

        SortGroup(lines, order.AsSpan(..shrinking), keys.AsSpan(..shrinking), areKeysSound);
        SortGroup(lines, order.AsSpan(shrinking..), keys.AsSpan(shrinking..), areKeysSound);
        return order;
    }

    private static double FixedPoint<T>(Line<T> line, ref bool isSound) where T : struct, IScalar<T>
    {
        if (IsShift(line))
            return line.Offset < T.Zero ? double.PositiveInfinity : double.NegativeInfinity;
        if (!(line.Offset < T.Zero || line.Offset > T.Zero))
            return 0;
        var (above, below) = (line.Offset.Approximate(), (T.One + -line.Slope).Approximate());
        isSound &= double.IsNormal(above) && double.IsNormal(below) && double.IsNormal(above / below);
        return above / below;
    }

    // Doubles sort quickly. Only runs of keys that doubles cannot tell apart are then compared in full.
    private static void SortGroup<T>(Line<T>[] lines, Span<int> order, Span<double> keys, bool areKeysSound) where T : struct, IScalar<T>
    {
        keys.Sort(order);
        for (int from = 0, to = 1; from < order.Length; from = to++)
        {
            while (to < order.Length && (!areKeysSound || keys[to].Equals(keys[to - 1]) || (T.IsExact && IsNear(keys[to - 1], keys[to]))))
                to++;
            if (to - from == 1)
                continue;
            if (T.IsExact || !areKeysSound)
                order[from..to].Sort((left, right) => Compare(lines[left], lines[right]) is not 0 and var sign ? sign : left - right);
            else
                order[from..to].Sort();
        }
    }

    private static bool IsNear(double lower, double higher) => double.IsFinite(higher) && higher - lower <= NearTie * Math.Abs(higher);

    private static int Compare<T>(Line<T> left, Line<T> right) where T : struct, IScalar<T>
    {
        static int Infinity(Line<T> line) => !IsShift(line) ? 0 : line.Offset < T.Zero ? 1 : -1;
        if (IsShift(left) || IsShift(right))
            return Infinity(left) - Infinity(right);
        var (first, second) = (left.Offset * (T.One + -right.Slope), right.Offset * (T.One + -left.Slope));
        return first < second ? -1 : first > second ? 1 : 0;
    }

    private static bool IsShift<T>(Line<T> line) where T : struct, IScalar<T> => !(line.Slope < T.One || line.Slope > T.One);
}
