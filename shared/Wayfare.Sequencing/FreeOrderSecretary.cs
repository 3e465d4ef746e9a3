using System.Numerics;

namespace Wayfare.Sequencing;

/// <summary>
/// A candidate who turns out to be worth <paramref name="High"/> with <paramref name="ChanceOfHigh"/>, and otherwise
/// <paramref name="Low"/>.
/// </summary>
/// <param name="Low">The worse value.</param>
/// <param name="High">The better value.</param>
/// <param name="ChanceOfHigh">From 0 to 1.</param>
public readonly record struct Candidate<T>(T Low, T High, T ChanceOfHigh)
    where T : struct, INumber<T>;

/// <summary>One step of an interview plan.</summary>
/// <param name="Candidate">The candidate's position in the input.</param>
/// <param name="AcceptFrom">
/// Stop here if the candidate is worth at least this, which is what going on is expected to bring.
/// </param>
public readonly record struct Interview<T>(int Candidate, T AcceptFrom);

/// <summary>The order in which to see candidates, and when to stop.</summary>
/// <param name="Interviews">In order.</param>
/// <param name="ExpectedValue">What the chosen candidate is worth, on average.</param>
public sealed record InterviewPlan<T>(IReadOnlyList<Interview<T>> Interviews, T ExpectedValue);

/// <summary>
/// The free-order secretary problem: look at candidates one at a time, in any order, and accept or reject each for
/// good. Looking at one before a future worth x is worth max(x, p · high + (1 − p) · x, mean), so this is a partial
/// composition with floors, read backwards. O(n²).
/// </summary>
public static class FreeOrderSecretary
{
    /// <summary>The order and the stopping rule with the greatest expected worth.</summary>
    /// <exception cref="ArgumentException">A candidate lacks 0 ≤ low ≤ high, or a chance from 0 to 1.</exception>
    public static InterviewPlan<T> Plan<T>(IReadOnlyList<Candidate<T>> candidates)
        where T : struct, INumber<T>
    {
        if (
            candidates.Any(candidate =>
                candidate.Low < T.Zero
                || candidate.High < candidate.Low
                || candidate.ChanceOfHigh < T.Zero
                || candidate.ChanceOfHigh > T.One
            )
        )
            throw new ArgumentException(
                "Every candidate needs 0 ≤ low ≤ high, and a chance from 0 to 1.",
                nameof(candidates)
            );

        LinearFunction<T>[] looks = [.. candidates.Select(Look)];
        var useful = CompositionOrder.Partial(looks, T.Zero).Order;
        var interviews = new Stack<Interview<T>>();
        var future = T.Zero;
        foreach (var candidate in Enumerable.Range(0, looks.Length).Except(useful).Concat(useful))
        {
            interviews.Push(new(candidate, future));
            future = T.Max(future, looks[candidate].Apply(future));
        }

        return new([.. interviews], future);
    }

    private static LinearFunction<T> Look<T>(Candidate<T> candidate)
        where T : struct, INumber<T>
    {
        var chanceOfLow = T.One - candidate.ChanceOfHigh;
        var fromHigh = candidate.ChanceOfHigh * candidate.High;
        return new(chanceOfLow, fromHigh) { Floor = fromHigh + (chanceOfLow * candidate.Low) };
    }
}
