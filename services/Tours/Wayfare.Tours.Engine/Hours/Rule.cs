namespace Wayfare.Tours.Engine.Hours;

internal enum State : byte
{
    Unstated,
    Closed,
    Unknown,
    Likely,
    Open,
}

/// <summary>How a rule stands to those before it: after a semicolon, a comma or two bars.</summary>
internal enum Joint
{
    Replaces,
    Adds,
    Fallback,
}

[Flags]
internal enum Needs
{
    None = 0,
    PublicHolidays = 1,
    SchoolHolidays = 2,
    Sun = 4,
}

internal delegate bool DaySelector(DateOnly date, HoursContext context);

/// <summary>Minutes after midnight, or after an event of the sun.</summary>
internal readonly record struct ClockTime(int Minutes, SunEvent? Event = null)
{
    public int On(DateOnly date, HoursContext context) =>
        Event is { } sunEvent ? Math.Clamp(Sun.MinuteOf(sunEvent, date, context) + Minutes, 0, 47 * 60) : Minutes;
}

/// <param name="End">Null for an open end, as in <c>18:00+</c>.</param>
internal readonly record struct TimeRange(ClockTime Start, ClockTime? End);

/// <param name="Days">All must match.</param>
internal sealed record Rule(
    Joint Joint,
    IReadOnlyList<DaySelector> Days,
    IReadOnlyList<TimeRange> Times,
    State State,
    string? Comment
)
{
    private const int Day = 24 * 60;
    private const int LeastMinutesOfAnOpenEnd = 3 * 60;

    /// <summary>The minutes, within 48 hours of the date's midnight, that this rule speaks of.</summary>
    public IEnumerable<(int Start, int End, State State)> Ranges(DateOnly date, HoursContext context)
    {
        if (Times.Count == 0)
            yield return (0, Day, State);
        foreach (var range in Times)
        {
            var start = range.Start.On(date, context);
            var end = range.End?.On(date, context) ?? Math.Max(Day, start + LeastMinutesOfAnOpenEnd);

            // "17:00-sunset" is closed in winter, not open all night.
            var isCutOffByTheSun = range.Start.Event is SunEvent.Dawn or SunEvent.Sunrise
                ? end <= start && range.End is { Event: not null } or { Minutes: > 6 * 60 }
                : range.End?.Event is SunEvent.Sunset or SunEvent.Dusk && end <= start;
            if (!isCutOffByTheSun)
                yield return (
                    start,
                    Math.Min(2 * Day, end <= start ? end + Day : end),
                    range.End is null && State == State.Open ? State.Likely : State
                );
        }
    }
}
