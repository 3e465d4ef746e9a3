namespace Wayfare.Sequencing;

/// <summary>The whole numbers from <paramref name="Start"/> to <paramref name="End"/>, both included.</summary>
/// <param name="Start">Its least number.</param>
/// <param name="End">Its greatest number.</param>
public readonly record struct Interval(long Start, long End)
{
    /// <summary>The greatest magnitude of a start or an end.</summary>
    public const long Limit = 1_000_000_000_000_000_000;

    /// <summary>How many whole numbers it holds.</summary>
    public long Length => End - Start + 1;
}

/// <summary>
/// The part from <paramref name="Start"/> to <paramref name="End"/> of the interval at position
/// <paramref name="Index"/> in the input.
/// </summary>
/// <param name="Index">The interval's position in the input.</param>
/// <param name="Start">The least number taken.</param>
/// <param name="End">The greatest number taken.</param>
public readonly record struct Pick(int Index, long Start, long End);

/// <summary>Parts of intervals that rise from each to the next.</summary>
/// <param name="Value">The count of picks, or the length that they cover.</param>
/// <param name="Picks">In the input's order, each wholly above the one before.</param>
public sealed record RisingRun(long Value, IReadOnlyList<Pick> Picks);
