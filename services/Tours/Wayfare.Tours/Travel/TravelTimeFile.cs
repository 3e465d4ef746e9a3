using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;

namespace Wayfare.Tours.Travel;

/// <summary>
/// Reads a user's own travel times: rows of <c>from,to,minutes</c>, or a square matrix of minutes whose first column is
/// <c>from</c>.
/// </summary>
internal static class TravelTimeFile
{
    public const int MaxPairs = 1_000_000;
    public const int MaxMinutes = 100_000;

    private static readonly Column From = Column.Required("from", "origin", "id");
    private static readonly Column To = Column.Optional("to", "destination");
    private static readonly Column Minutes = Column.Optional("minutes");
    private static readonly Column Seconds = Column.Optional("seconds");

    public static List<TravelTime> Read(string name, byte[] bytes)
    {
        using var table = Table.Open(InputFile.Of(name, bytes), From, To, Minutes, Seconds);
        Check.That(
            table.Has(To) == (table.Has(Minutes) || table.Has(Seconds)),
            name,
            "A list of trips needs the columns from, to and minutes (or seconds)."
        );
        var times = table.Has(To)
            ? Rows(table)
            : Cells(name, bytes, [.. table.Names.Skip(1).Where(header => header.Length > 0)]);
        var read = times.Take(MaxPairs + 1).ToList();
        Check.That(read.Count is > 0 and <= MaxPairs, name, "The file must hold from 1 to 1,000,000 travel times.");
        return read;
    }

    private static IEnumerable<TravelTime> Rows(Table table)
    {
        while (table.Read())
            yield return Time(table, table.Text(To), table.Has(Minutes) ? Minutes : Seconds);
    }

    private static IEnumerable<TravelTime> Cells(string name, byte[] bytes, string[] targets)
    {
        Column[] columns = [.. targets.Select(target => Column.Optional(target))];
        using var table = Table.Open(InputFile.Of(name, bytes), [From, .. columns]);
        if (Array.Find(columns, column => !table.Has(column)) is { } lost)
            throw new BadInputException(
                name,
                $"The id {Quoted.Text(lost.Name)} cannot head a column. Send rows of from,to,minutes instead."
            );
        while (table.Read())
        {
            foreach (var column in columns.Where(column => !table.IsEmpty(column)))
                yield return Time(table, column.Name, column);
        }
    }

    private static TravelTime Time(Table table, string to, Column column)
    {
        var minutes = table.Number(column) / (column == Seconds ? 60 : 1);
        return minutes is >= 0 and <= MaxMinutes
            ? new TravelTime(table.Text(From), to, minutes)
            : throw table.Error(column, "is not between 0 and 100,000 minutes.");
    }
}
