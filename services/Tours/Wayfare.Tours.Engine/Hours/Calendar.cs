namespace Wayfare.Tours.Engine.Hours;

internal static class Calendar
{
    /// <summary>Western Easter Sunday, by the anonymous Gregorian computus.</summary>
    public static DateOnly Easter(int year)
    {
        var golden = year % 19;
        var century = year / 100;
        var yearOfCentury = year % 100;
        var moonCorrection = (century - ((century + 8) / 25) + 1) / 3;
        var toFullMoon = ((19 * golden) + century - (century / 4) - moonCorrection + 15) % 30;
        var toSunday = (32 + (2 * (century % 4)) + (2 * (yearOfCentury / 4)) - toFullMoon - (yearOfCentury % 4)) % 7;
        var weeksBack = (golden + (11 * toFullMoon) + (22 * toSunday)) / 451;
        return new DateOnly(year, 3, 22).AddDays(toFullMoon + toSunday - (7 * weeksBack));
    }

    /// <summary>The nth such weekday of a month; -1 is the last.</summary>
    public static DateOnly Nth(int year, int month, DayOfWeek weekday, int nth) =>
        nth > 0
            ? OnOrAfter(new DateOnly(year, month, 1), weekday).AddDays(7 * (nth - 1))
            : OnOrAfter(new DateOnly(year, month, 1).AddMonths(1), weekday).AddDays(7 * nth);

    public static DateOnly OnOrAfter(DateOnly date, DayOfWeek weekday) =>
        date.AddDays((weekday - date.DayOfWeek + 7) % 7);
}
