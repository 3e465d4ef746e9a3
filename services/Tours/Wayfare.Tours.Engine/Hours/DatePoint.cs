namespace Wayfare.Tours.Engine.Hours;

/// <summary>One end of a range of dates: a month, a day of a month, or a day that moves from year to year.</summary>
/// <param name="Month">0 for Easter.</param>
/// <param name="First">Its first day in a given year.</param>
/// <param name="Last">
/// Its last day in a given year. 29 February of a common year ends before it starts, so it matches nothing.
/// </param>
internal sealed record DatePoint(int? Year, int Month, bool HasDay, Func<int, DateOnly> First, Func<int, DateOnly> Last)
{
    public static DatePoint WholeMonth(int? year, int month) =>
        new(
            year,
            month,
            HasDay: false,
            anyYear => new(anyYear, month, 1),
            anyYear => new(anyYear, month, DateTime.DaysInMonth(anyYear, month))
        );

    public static DatePoint OnDay(int? year, int month, int day) =>
        new(
            year,
            month,
            HasDay: true,
            anyYear => new DateOnly(anyYear, month, 1).AddDays(day - 1),
            anyYear => new(anyYear, month, Math.Min(day, DateTime.DaysInMonth(anyYear, month)))
        );

    /// <summary>Whether a date lies in the range, which may run over New Year.</summary>
    public static bool Covers(DatePoint from, DatePoint to, DateOnly date)
    {
        var years = StartYears(from, to, date);
        return years.Any(year =>
        {
            var wraps = from != to && to.Last(year) < from.First(year);
            return from.First(year) <= date && date <= to.Last(to.Year ?? (wraps ? year + 1 : year));
        });
    }

    public DatePoint Moved(Func<DateOnly, DateOnly> move) =>
        this with
        {
            First = year => move(First(year)),
            Last = year => move(Last(year)),
        };

    /// <summary>The years in which a range that covers the date may begin.</summary>
    private static int[] StartYears(DatePoint from, DatePoint to, DateOnly date)
    {
        if (from.Year is { } only)
            return [only];

        if (to.Year is { } last)
            return [from.First(last) > to.Last(last) ? last - 1 : last];

        return [date.Year - 1, date.Year, date.Year + 1];
    }
}
