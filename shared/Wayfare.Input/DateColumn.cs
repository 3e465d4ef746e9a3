using Wayfare.Input.Values;

namespace Wayfare.Input;

/// <summary>How to read a date such as 01/02/2027.</summary>
public enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>
/// Collects a column's dates, with or without times, so that the order of day and month is settled from
/// all of them. Call <see cref="Add"/> on each row, then <see cref="Resolve"/>.
/// </summary>
/// <param name="dayColumn">
/// Where the day stands if a cell holds only a time. If the table lacks it too, all such times fall on one day.
/// </param>
public sealed class DateColumn(Table table, Column column, Column? dayColumn = null)
{
    private readonly List<(WrittenDate Date, long Line)> dates = [];
    private DateOrder? shownOrder;
    private BadInputException? doubt;

    /// <summary>Whether every row names the same day, so that only the times tell rows apart.</summary>
    public bool IsOneDay =>
        dates.TrueForAll(row =>
            (row.Date.Year, row.Date.Month, row.Date.Day)
            == (dates[0].Date.Year, dates[0].Date.Month, dates[0].Date.Day)
        );

    /// <summary>Reads the date in the table's current row.</summary>
    public void Add()
    {
        var text = table.Text(column);
        if (dayColumn is not null && text is [_, ':', ..] or [_, _, ':', ..])
            text = $"{(table.Has(dayColumn) ? table.Text(dayColumn) : "2000-01-01")} {text}";
        var date = DateText.Parse(text) ?? throw NoDate();
        var fitsDayFirst = Exists(date.Year, date.Month, date.Day);
        var fitsMonthFirst = date.IsOrderOpen && Exists(date.Year, month: date.Day, day: date.Month);
        if (!fitsDayFirst && !fitsMonthFirst)
            throw NoDate();
        if (dates.Count > 0 && date.Offset.HasValue != dates[0].Date.Offset.HasValue)
            throw table.Error(
                column,
                $"and the date on line {dates[0].Line} cannot be compared, as only one has a UTC offset. Give all an offset, or none."
            );

        if (fitsDayFirst && fitsMonthFirst && date.Day != date.Month)
            doubt ??= table.Error(
                column,
                "could have the day or the month first, and no other row settles it. Write dates as 2027-03-31."
            );
        if (date.IsOrderOpen && fitsDayFirst != fitsMonthFirst)
        {
            var order = fitsDayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
            shownOrder ??= order;
            if (shownOrder != order)
                throw table.Error(
                    column,
                    "has day and month the other way round from an earlier row. Write dates as 2027-03-31."
                );
        }

        dates.Add((date, table.Line));
    }

    /// <summary>The dates in the order added. One written without a UTC offset gets the offset zero.</summary>
    /// <param name="whenInDoubt">The order to take if no row settles it. Without it, such a column is refused.</param>
    public DateTimeOffset[] Resolve(DateOrder? whenInDoubt = null)
    {
        var order = shownOrder ?? whenInDoubt ?? (doubt is null ? DateOrder.DayFirst : throw doubt);
        return [.. dates.Select(row => At(row.Date, order))];
    }

    private static DateTimeOffset At(WrittenDate date, DateOrder order)
    {
        var (month, day) =
            date.IsOrderOpen && order == DateOrder.MonthFirst ? (date.Day, date.Month) : (date.Month, date.Day);
        return new DateTimeOffset(date.Year, month, day, 0, 0, 0, date.Offset ?? TimeSpan.Zero) + date.Time;
    }

    private static bool Exists(int year, int month, int day) =>
        year is >= 1000 and <= 9000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);

    private BadInputException NoDate() =>
        table.Error(column, "is not a date. Write it as 2027-03-31 or 2027-03-31 14:05.");
}
