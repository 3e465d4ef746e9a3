namespace Wayfare.Tours.Engine.Hours;

/// <summary>
/// Reads the times of a rule: <c>10:00-12:00,14:00-18:00</c>, <c>9am-5pm</c>, <c>18:00+</c>,
/// <c>(sunrise+01:00)-sunset</c>.
/// </summary>
internal static class TimeParser
{
    private const int Noon = 12 * 60;

    public static List<TimeRange> Read(Tokens tokens)
    {
        var ranges = new List<TimeRange>();

        // People also part ranges with a space or a slash.
        do ranges.AddRange(tokens.List(Starts, ReadRange));
        while (
            ranges.Count > 0
            && (tokens.Are(Kind.Time) || (tokens.Are(Kind.Slash, Kind.Time, Kind.Dash) && tokens.Skip(Kind.Slash)))
        );
        return ranges;
    }

    public static bool Starts(Tokens tokens) =>
        tokens.Peek().Kind is Kind.Time or Kind.Sun or Kind.OpenParenthesis or Kind.AllDay
        || (tokens.Are(Kind.Number) && !DateParser.Starts(tokens));

    private static TimeRange ReadRange(Tokens tokens)
    {
        if (tokens.Skip(Kind.AllDay))
            return new TimeRange(new ClockTime(0), new ClockTime(2 * Noon));
        var start = ReadTime(tokens);
        if (start.Time.Minutes > 2 * Noon)
            throw tokens.Error("A range cannot start after 24:00");
        if (tokens.Skip(Kind.Plus))
            return new TimeRange(start.Time, null);
        tokens.Expect(Kind.Dash, "a dash and a closing time");
        var end = ReadTime(tokens);
        tokens.Skip(Kind.Plus);
        var from = start.Time.Minutes;
        var to = end.Time.Minutes;
        if (end.HasHalf && !start.HasHalf && start.Time.Event is null && from < Noon && from + Noon < to)
            from += Noon;
        else if (start.IsBareHour && end.IsBareHour && from <= Noon && to > 0 && to <= from)
            to =
                to + Noon - from >= 6 * 60
                    ? to + Noon
                    : throw tokens.Error("Cannot tell whether the closing time is by day or by night");
        return new TimeRange(start.Time with { Minutes = from }, end.Time with { Minutes = to });
    }

    private static (ClockTime Time, bool HasHalf, bool IsBareHour) ReadTime(Tokens tokens)
    {
        if (tokens.Are(Kind.Sun))
            return (new ClockTime(0, (SunEvent)tokens.Take().Value), false, false);
        if (tokens.Skip(Kind.OpenParenthesis))
        {
            var sunEvent = (SunEvent)tokens.Expect(Kind.Sun, "sunrise, sunset, dawn or dusk");
            var sign = tokens.Skip(Kind.Dash) ? -1 : 1 + tokens.Expect(Kind.Plus, "a plus or a minus");
            var offset = sign * tokens.Expect(Kind.Time, "an offset such as 01:00");
            tokens.Expect(Kind.CloseParenthesis, "a closing parenthesis");
            return (new ClockTime(offset, sunEvent), false, false);
        }

        // 2000 in "0900-2000" is a time, though it looks like a year.
        var digits = tokens.Peek().Value;
        if (tokens.Peek().Kind == Kind.Year && digits <= 2400 && digits % 100 < 60)
            return (new ClockTime((tokens.Take().Value / 100 * 60) + (digits % 100)), false, false);
        var isBareHour = tokens.Are(Kind.Number) && !tokens.Peek().Text.StartsWith('0');
        var minutes = tokens.Are(Kind.Number)
            ? 60 * tokens.Expect(Kind.Number, "an hour", max: 24)
            : tokens.Expect(Kind.Time, "a time");
        if (!tokens.Are(Kind.HalfOfDay))
            return (new ClockTime(minutes), false, isBareHour);
        var half = 60 * tokens.Take().Value;
        return (new ClockTime(minutes >= Noon + 60 ? minutes : (minutes % Noon) + half), true, false);
    }
}
