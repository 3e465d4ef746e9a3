namespace Wayfare.Tours.Engine;

/// <summary>A visit at its earliest possible time.</summary>
/// <param name="Place">The index in <see cref="Problem.Places"/>.</param>
/// <param name="Arrive">When the place is reached.</param>
/// <param name="Start">When the visit begins, after any wait.</param>
/// <param name="Leave">When it ends.</param>
public readonly record struct Visit(int Place, int Arrive, int Start, int Leave);

/// <summary>Routes that keep every window, budget and cap.</summary>
/// <param name="Routes">Each route's visits in order, without its start and end.</param>
/// <param name="UpperBound">No solution has more profit.</param>
/// <param name="MissingRequired">The required places that found no room; empty when all are visited.</param>
/// <param name="Profit">The sum of the profits of the places visited.</param>
public sealed record Solution(
    long Profit,
    IReadOnlyList<IReadOnlyList<Visit>> Routes,
    long UpperBound,
    IReadOnlyList<int> MissingRequired
)
{
    /// <summary>Iterations done, over all threads.</summary>
    public long Iterations { get; init; }

    /// <summary>From <see cref="Algorithm.Combined"/>: the threshold that gave this solution.</summary>
    public double? Theta { get; init; }

    /// <summary>
    /// From <see cref="Algorithm.Approximate"/>: the optimum is at most this many times <see cref="Profit"/>. Null
    /// where the proof does not apply.
    /// </summary>
    public double? GuaranteedRatio { get; init; }

    /// <summary>Whether no solution can be better.</summary>
    public bool IsProvenOptimal => Profit == UpperBound && MissingRequired.Count == 0;
}
