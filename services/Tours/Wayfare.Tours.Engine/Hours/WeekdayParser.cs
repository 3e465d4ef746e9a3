namespace Wayfare.Tours.Engine.Hours;

/// <summary>
/// Reads the weekdays and holidays of a rule: <c>Mo-Fr,PH</c>, <c>Sa[1,-1]</c>, <c>PH -1 day</c>, <c>PH Mo</c>.
/// </summary>
internal static class WeekdayParser
{
    public static bool Starts(Tokens tokens) =>
        tokens.Peek().Kind is Kind.Weekday or Kind.PublicHoliday or Kind.SchoolHoliday;

    public static List<DaySelector> Read(Tokens tokens)
    {
        var selectors = new List<DaySelector>();
        var anyOf = new List<DaySelector>();
        while (Starts(tokens))
        {
            var startsWithHoliday = !tokens.Are(Kind.Weekday);
            anyOf.AddRange(tokens.List(Starts, ReadItem));

            // "PH Mo" is a holiday that falls on a Monday; "Sa Su" and "Sa/Su" are lists.
            if (startsWithHoliday && tokens.Are(Kind.Weekday))
            {
                selectors.Add(DateParser.AnyOf(anyOf));
                anyOf = [];
            }
            else if (
                tokens.Peek().Kind is Kind.Slash or Kind.Plus
                && tokens.Peek(1).Kind is Kind.Weekday or Kind.PublicHoliday
            )
            {
                tokens.Take();
            }
        }

        return anyOf.Count == 0 ? selectors : [.. selectors, DateParser.AnyOf(anyOf)];
    }

    /// <summary>The days of <c>+2 days</c> or <c>-1 day</c>; 0 if there is no offset.</summary>
    public static int ReadDayOffset(Tokens tokens)
    {
        if (!tokens.Are(Kind.Plus, Kind.Number, Kind.Days) && !tokens.Are(Kind.Dash, Kind.Number, Kind.Days))
            return 0;
        var days =
            (tokens.Take().Kind == Kind.Plus ? 1 : -1)
            * tokens.Expect(Kind.Number, "an offset of at most 300 days", max: 300);
        tokens.Take();
        return days;
    }

    public static int ReadNth(Tokens tokens) =>
        (tokens.Skip(Kind.Dash) ? -1 : 1) * tokens.Expect(Kind.Number, "a number from 1 to 5", 1, 5);

    private static DaySelector ReadItem(Tokens tokens)
    {
        var first = tokens.Take();
        if (first.Kind != Kind.Weekday)
        {
            var offset = ReadDayOffset(tokens);
            return (date, context) =>
                first.Kind == Kind.PublicHoliday && context.Holidays?.Contains(date.AddDays(-offset)) == true;
        }

        if (tokens.Skip(Kind.OpenBracket))
            return ReadNthWeekdays(tokens, (DayOfWeek)first.Value);
        var last = tokens.Skip(Kind.Dash) ? tokens.Expect(Kind.Weekday, "a weekday") : first.Value;
        return (date, _) => ((int)date.DayOfWeek - first.Value + 7) % 7 <= (last - first.Value + 7) % 7;
    }

    private static DaySelector ReadNthWeekdays(Tokens tokens, DayOfWeek weekday)
    {
        var nths = new List<int>();
        do
        {
            var first = ReadNth(tokens);
            var last =
                first > 0 && tokens.Skip(Kind.Dash)
                    ? tokens.Expect(Kind.Number, "a later number up to 5", first, 5)
                    : first;
            nths.AddRange(Enumerable.Range(first, last - first + 1));
        } while (tokens.Skip(Kind.Comma));
        tokens.Expect(Kind.CloseBracket, "a closing bracket");
        var offset = ReadDayOffset(tokens);
        return (date, _) =>
        {
            var day = date.AddDays(-offset);
            return nths.Exists(nth => Calendar.Nth(day.Year, day.Month, weekday, nth) == day);
        };
    }
}
