using Wayfare.Sequencing.Numbers;

namespace Wayfare.Sequencing.Composing;

/// <summary>Picks the fastest exact algorithm for a problem, or says why there is none.</summary>
internal static class AlgorithmChoice
{
    /// <summary>Either <paramref name="fewest"/> is zero, or it equals <paramref name="most"/>.</summary>
    public static int[] Maximize<T>(FunctionSet<T> set, T start, int fewest, int most, Goal goal)
        where T : struct, IScalar<T>
    {
        var count = set.Lines.Length;
        if (most == 0)
            return [];
        if (WhyHard(set, fewest, goal) is { } reason)
        {
            return count <= CompositionOrder.MaxHardFunctions
                ? SubsetSearch.Maximize(count, set.Apply, start, fewest, most)
                : throw new TooHardException(
                    $"{reason} Such input is solved exactly for up to {CompositionOrder.MaxHardFunctions} functions, and this has {count}."
                );
        }

        var sorted = FixedPointOrder.Sort(set.Lines);
        var lines = Array.ConvertAll(sorted, index => set.Lines[index]);
        if (fewest == 0)
            return PartialComposition.Maximize(set, sorted, lines, start, most);
        var positions =
            fewest == count ? TotalComposition.Maximize(lines) : CountedComposition.Exactly(lines, start, most);
        return Array.ConvertAll(positions, position => sorted[position]);
    }

    private static string? WhyHard<T>(FunctionSet<T> set, int fewest, Goal goal)
        where T : struct, IScalar<T>
    {
        var (verb, helpful, harmful) =
            goal == Goal.Maximize ? ("Maximising", "max", "min") : ("Minimising", "min", "max");
        var falling = Array.FindIndex(set.Lines, line => line.Slope < T.Zero);
        if (falling >= 0)
            return $"Function {falling} has a negative slope, and the fast algorithms hold only for functions that never decrease.";
        if (set.Caps.Count > 0)
            return $"{verb} over functions {harmful}(ax + b, c) is NP-hard.";
        return set.Floors.Count > 0 && fewest > 0
            ? $"{verb} over functions {helpful}(ax + b, c) has a known fast algorithm only when functions may be left out."
            : null;
    }
}
