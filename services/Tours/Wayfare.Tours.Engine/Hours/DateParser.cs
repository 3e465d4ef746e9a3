using System.Globalization;

namespace Wayfare.Tours.Engine.Hours;

/// <summary>
/// Reads the years, dates and weeks of a rule: <c>2027</c>, <c>Apr-Oct</c>, <c>Dec 24-26</c>, <c>easter -2 days</c>,
/// <c>Mar Su[-1]-Oct Su[-1]</c>, <c>week 01-26/2</c>.
/// </summary>
internal static class DateParser
{
    public static bool Starts(Tokens tokens) => tokens.Peek().Kind is Kind.Year or Kind.Week || StartsDate(tokens);

    public static DaySelector AnyOf(List<DaySelector> selectors) =>
        (date, context) => selectors.Exists(matches => matches(date, context));

    public static List<DaySelector> Read(Tokens tokens)
    {
        var years = tokens.List(next => next.Are(Kind.Year) && !StartsDate(next), ReadYears);
        DatePoint? previous = null;
        var dates = tokens.List(
            next => StartsDate(next) || (previous is { HasDay: true } && ContinuesDays(next)),
            next => ReadDates(next, ref previous)
        );
        if (dates.Count > 0 && tokens.Are(Kind.Colon, Kind.Week))
            tokens.Take();
        var weeks = tokens.Are(Kind.Week)
            ? tokens.List(next => next.Skip(Kind.Week) || next.Are(Kind.Number), ReadWeeks)
            : [];
        return [.. new[] { years, dates, weeks }.Where(list => list.Count > 0).Select(AnyOf)];
    }

    private static bool StartsDate(Tokens tokens) =>
        tokens.Peek(tokens.Are(Kind.Year) ? 1 : 0).Kind is Kind.Month or Kind.Easter
        || tokens.Are(Kind.Number, Kind.Month);

    /// <summary>The 25 of "Dec 24,25 off".</summary>
    private static bool ContinuesDays(Tokens tokens) =>
        tokens.Are(Kind.Number)
        && tokens.Peek(1).Kind is not (Kind.HalfOfDay or Kind.Plus)
        && !tokens.Are(Kind.Number, Kind.Dash, Kind.Time);

    private static DaySelector ReadYears(Tokens tokens)
    {
        var first = tokens.Take().Value;
        var last = first;
        if (tokens.Skip(Kind.Plus))
            last = int.MaxValue;
        else if (tokens.Skip(Kind.Dash))
            last = tokens.Expect(Kind.Year, "a later year", first);

        var step = ReadStep(tokens);
        return (date, _) => date.Year >= first && date.Year <= last && (date.Year - first) % step == 0;
    }

    private static DaySelector ReadWeeks(Tokens tokens)
    {
        var first = tokens.Expect(Kind.Number, "a week from 1 to 53", 1, 53);
        var last = tokens.Skip(Kind.Dash) ? tokens.Expect(Kind.Number, "a week from 1 to 53", 1, 53) : first;
        var step = ReadStep(tokens);
        return (date, _) =>
        {
            var weeksSinceFirst = (ISOWeek.GetWeekOfYear(date) - first + 53) % 53;
            return weeksSinceFirst <= (last - first + 53) % 53 && weeksSinceFirst % step == 0;
        };
    }

    private static int ReadStep(Tokens tokens) =>
        tokens.Skip(Kind.Slash) ? tokens.Expect(Kind.Number, "a step of 1 or more", 1) : 1;

    private static DaySelector ReadDates(Tokens tokens, ref DatePoint? previous)
    {
        var from = StartsDate(tokens)
            ? ReadPoint(tokens, from: null)
            : DatePoint.OnDay(previous!.Year, previous.Month, ReadDay(tokens, previous.Month));
        var to = from;
        if (from.HasDay && tokens.Skip(Kind.Plus))
        {
            to = DatePoint.OnDay(from.Year is null ? null : OpeningHours.MaxYear, 12, 31);
        }
        else if (tokens.Skip(Kind.Dash))
        {
            if (StartsDate(tokens))
                to = ReadPoint(tokens, from);
            else if (from is { HasDay: true, Month: > 0 })
                to = ReadDayAfter(tokens, from);
            else
                throw tokens.Error("Expected a month");
        }

        previous = to with { Year = to.Year ?? from.Year };
        return (date, _) => DatePoint.Covers(from, to, date);
    }

    private static DatePoint ReadPoint(Tokens tokens, DatePoint? from)
    {
        int? year = tokens.Are(Kind.Year) ? tokens.Take().Value : null;
        if (tokens.Skip(Kind.Easter))
            return ReadOffsets(tokens, new DatePoint(year, 0, HasDay: true, Calendar.Easter, Calendar.Easter));
        if (tokens.Are(Kind.Number))
        {
            var day = ReadDay(tokens, tokens.Peek(1).Value);
            return DatePoint.OnDay(year, tokens.Take().Value, day);
        }

        var month = tokens.Take().Value;

        // In "Apr-Oct 10-18" the numbers are hours.
        var isHour =
            tokens.Peek(1).Kind == Kind.HalfOfDay
            || tokens.Are(Kind.Number, Kind.Dash, Kind.Time)
            || (
                from is not null && tokens.Are(Kind.Number, Kind.Dash, Kind.Number) && tokens.Peek(3).Kind != Kind.Days
            );
        if (tokens.Are(Kind.Number) && !isHour)
            return ReadOffsets(tokens, DatePoint.OnDay(year, month, ReadDay(tokens, month)));
        return ReadNthWeekday(tokens, year, month, from) ?? DatePoint.WholeMonth(year, month);
    }

    /// <summary>
    /// "Mar Su[-1]" as one end of a range. On its own it is a month and a weekday, which means the same.
    /// </summary>
    private static DatePoint? ReadNthWeekday(Tokens tokens, int? year, int month, DatePoint? from)
    {
        var start = tokens.Position;
        if (tokens.Are(Kind.Weekday, Kind.OpenBracket) && from is not { HasDay: false })
        {
            var weekday = (DayOfWeek)tokens.Take().Value;
            tokens.Take();
            var nth = WeekdayParser.ReadNth(tokens);
            if (tokens.Skip(Kind.CloseBracket))
            {
                DateOnly In(int anyYear) => Calendar.Nth(anyYear, month, weekday, nth);
                var beforeOffset = tokens.Position;
                var point = ReadOffsets(tokens, new DatePoint(year, month, HasDay: true, In, In));
                if (from is not null || tokens.Are(Kind.Dash) || tokens.Position > beforeOffset)
                    return point;
            }
        }

        tokens.Position = start;
        return null;
    }

    private static DatePoint ReadOffsets(Tokens tokens, DatePoint point)
    {
        if (tokens.Are(Kind.Plus, Kind.Weekday) || tokens.Are(Kind.Dash, Kind.Weekday))
        {
            var isAfter = tokens.Take().Kind == Kind.Plus;
            var weekday = (DayOfWeek)tokens.Take().Value;
            point = point.Moved(date => Calendar.OnOrAfter(date.AddDays(isAfter ? 1 : -7), weekday));
        }

        var days = WeekdayParser.ReadDayOffset(tokens);
        return days != 0 ? point.Moved(date => date.AddDays(days)) : point;
    }

    private static int ReadDay(Tokens tokens, int month) =>
        tokens.Expect(Kind.Number, "a day of that month", 1, month == 0 ? 0 : DateTime.DaysInMonth(2000, month));

    /// <summary>
    /// The end of a range that names only a day, as in "Dec 24-26". A lower day lies in the next month.
    /// </summary>
    private static DatePoint ReadDayAfter(Tokens tokens, DatePoint from)
    {
        var day = ReadDay(tokens, from.Month);
        var month = day >= from.First(2000).Day ? from.Month : (from.Month % 12) + 1;
        return DatePoint.OnDay(null, month, day);
    }
}
