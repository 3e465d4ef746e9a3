namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>A span of time in seconds, with both ends included.</summary>
/// <param name="From">Its first moment.</param>
/// <param name="To">Its last moment.</param>
public readonly record struct Period(double From, double To)
{
    /// <summary>The end of a period that has none.</summary>
    public const double Forever = 1e13;
}

/// <summary>When a vehicle works: while on duty, within a shift if it has any, and outside its breaks.</summary>
public sealed class WorkingHours
{
    private readonly Period[] periods;

    internal WorkingHours(VehicleProfile profile, IReadOnlyList<Period> duty)
    {
        var working = profile.Shifts.Count == 0 ? Merged(duty) : Common(Merged(duty), Merged(profile.Shifts));
        periods = [.. profile.Breaks.Count == 0 ? working : Common(working, Gaps(Merged(profile.Breaks)))];
    }

    /// <summary>The working period that holds this time or, failing that, the next one.</summary>
    public Period? AtOrAfter(double time)
    {
        foreach (var period in periods)
        {
            if (period.To >= time)
                return period;
        }

        return null;
    }

    /// <summary>Whether one working period holds this whole span.</summary>
    public bool Cover(double from, double to) =>
        AtOrAfter(from) is { } period && period.From <= from && to <= period.To;

    /// <summary>How much of this span is working time.</summary>
    public double SecondsWithin(double from, double to) =>
        periods.Sum(period => Math.Max(0, Math.Min(period.To, to) - Math.Max(period.From, from)));

    private static List<Period> Merged(IEnumerable<Period> periods)
    {
        var merged = new List<Period>();
        foreach (var period in periods.OrderBy(period => period.From))
        {
            if (merged is [.., var last] && period.From <= last.To)
                merged[^1] = last with { To = Math.Max(last.To, period.To) };
            else
                merged.Add(period);
        }

        return merged;
    }

    private static List<Period> Gaps(List<Period> periods) =>
        [
            .. periods
                .Select(period => period.To)
                .Prepend(-Period.Forever)
                .Zip(periods.Select(period => period.From).Append(Period.Forever), (from, to) => new Period(from, to)),
        ];

    private static List<Period> Common(List<Period> first, List<Period> second) =>
        [
            .. first
                .SelectMany(
                    _ => second,
                    (one, other) => new Period(Math.Max(one.From, other.From), Math.Min(one.To, other.To))
                )
                .Where(period => period.From < period.To),
        ];
}
