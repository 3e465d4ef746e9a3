using System.Globalization;
using Wayfare.Input;
using Wayfare.Sequencing;

namespace Wayfare.Cli.Sequence;

/// <summary>A table of intervals, in date order if it has dates, as whole numbers of <paramref name="Step"/>.</summary>
/// <param name="Rows">Each interval's row in the file, from 0.</param>
/// <param name="Step">The distance between neighbouring values: 1 for whole numbers, 0.1 for one decimal.</param>
internal sealed record IntervalFile(Interval[] Intervals, int[] Rows, DateTimeOffset[]? Dates, decimal Step)
{
    private const int MostDecimals = 9;

    private static readonly Column Start = Column.Required(
        "start",
        "low",
        "min",
        "minimum",
        "tmin",
        "temp_min",
        "min_temp",
        "from",
        "lo"
    );
    private static readonly Column End = Column.Required(
        "end",
        "high",
        "max",
        "maximum",
        "tmax",
        "temp_max",
        "max_temp",
        "to",
        "hi"
    );
    private static readonly Column Date = Column.Optional("date", "day", "datetime", "timestamp");

    /// <param name="step">Without it, the finest decimal place that the values or the width use.</param>
    public static IntervalFile Read(InputFile file, decimal? step, decimal? width, DateOrder? dateOrder)
    {
        using var table = Table.Open(file, Start, End, Date);
        var values = new List<(decimal Start, decimal End, long Line)>();
        var dates = new DateColumn(table, Date);
        var decimals = Decimals(width ?? 1);
        bool? hasDates = null;
        while (table.Read())
        {
            var start = Value(table, Start);
            var end = Value(table, End);
            if (start > end)
                throw table.Error(
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"The interval ends at {end}, before its start at {start}."
                    )
                );
            values.Add((start, end, table.Line));
            decimals = Math.Max(decimals, Math.Max(Decimals(start), Decimals(end)));

            // A column named "day" may just count the rows, or name weekdays.
            hasDates ??= table.Cell(Date).Length > 4 && table.Cell(Date).ContainsAnyInRange('0', '9');
            if (hasDates.Value)
                dates.Add();
        }

        var unit = step ?? new decimal(1, 0, 0, isNegative: false, (byte)decimals);
        var instants = hasDates == true ? dates.Resolve(dateOrder) : null;
        int[] rows =
        [
            .. instants is null
                ? Enumerable.Range(0, values.Count)
                : Enumerable.Range(0, values.Count).OrderBy(row => instants[row]),
        ];
        long Steps(decimal value, long line) =>
            Math.Abs(value) <= Interval.Limit * unit && value % unit == 0
                ? (long)(value / unit)
                : throw file.Error(
                    line,
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"{value} is not a multiple of the step {unit}, or is more than 10¹⁸ of them."
                    )
                );
        return new(
            Array.ConvertAll(rows, row => new Interval(
                Steps(values[row].Start, values[row].Line),
                Steps(values[row].End, values[row].Line)
            )),
            rows,
            instants is null ? null : Array.ConvertAll(rows, row => instants[row]),
            unit
        );
    }

    public string? DateOf(int index) =>
        Dates?[index].ToString(
            Dates[index].TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss",
            CultureInfo.InvariantCulture
        );

    private static decimal Value(Table table, Column column) =>
        decimal.TryParse(table.PlainNumber(column), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? Math.Round(value, MostDecimals)
            : throw table.Error(column, "is too large.");

    private static int Decimals(decimal value)
    {
        var decimals = (int)value.Scale;
        while (decimals > 0 && Math.Round(value, decimals - 1) == value)
            decimals--;
        return Math.Min(decimals, MostDecimals);
    }
}
