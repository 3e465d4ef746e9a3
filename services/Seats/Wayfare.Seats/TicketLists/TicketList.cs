using System.Globalization;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;

namespace Wayfare.Seats.TicketLists;

/// <summary>A finished list of tickets from a file, with the line's stations in order.</summary>
internal sealed record TicketList(IReadOnlyList<string> Stations, IReadOnlyList<string> Ids, LegRange[] Legs)
{
    private static readonly Column Ticket = Column.Required("ticket", "ticket_id", "ticket_number", "ticket_no", "id");
    private static readonly Column From = Column.Required("from", "origin", "from_station", "from_stop", "start");
    private static readonly Column To = Column.Required("to", "destination", "to_station", "to_stop", "end");

    /// <param name="stops">The stations' names in order. Without them, the file must number its stations.</param>
    public static TicketList Read(InputFile file, IReadOnlyList<string>? stops)
    {
        var named = stops is null ? null : PositionsOf(stops);
        var ids = new List<string>();
        var legs = new List<LegRange>();
        var lines = new Dictionary<string, long>();
        using var table = Table.Open(file, new TableOptions { MaxRows = SeatsLimits.ListedTickets }, Ticket, From, To);
        while (table.Read())
        {
            ids.Add(table.Text(Ticket));
            if (!lines.TryAdd(ids[^1], table.Line))
                throw table.Error(Ticket, $"is also the ticket of line {lines[ids[^1]]}.");
            var from = StationIn(table, From, named);
            var to = StationIn(table, To, named);
            if (from >= to)
            {
                throw table.Error(
                    from == to
                        ? $"the ticket starts and ends at {Quoted.Text(table.Cell(From))}."
                        : $"{Quoted.Text(table.Cell(To))} comes before {Quoted.Text(table.Cell(From))} on this line, so the trip runs backwards."
                );
            }

            legs.Add(new LegRange(from, to));
        }

        if (stops is not null)
            return new TicketList(stops, ids, [.. legs]);

        // Station numbers may be far apart; only their order counts.
        var used = new HashSet<int>();
        legs.ForEach(ride =>
        {
            used.Add(ride.From);
            used.Add(ride.To);
        });
        var numbers = used.Order().ToList();
        var positions = numbers.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return new TicketList(
            numbers.ConvertAll(number => number.ToString(CultureInfo.InvariantCulture)),
            ids,
            [.. legs.Select(ride => new LegRange(positions[ride.From], positions[ride.To]))]
        );
    }

    private static Dictionary<string, int> PositionsOf(IReadOnlyList<string> stops)
    {
        var positions = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        foreach (var stop in stops)
            Check.That(
                stop.Length > 0 && positions.TryAdd(Tidy(stop), positions.Count),
                "--stops",
                $"has {Quoted.Text(stop)} twice, or an empty name. Number the stations of a loop instead."
            );
        return positions;
    }

    private static int StationIn(Table table, Column column, Dictionary<string, int>? named)
    {
        if (named is not null)
        {
            if (!named.TryGetValue(Tidy(table.Text(column)), out var position))
                throw table.Error(column, "is not one of the stations in --stops.");

            return position;
        }

        if (table.Cell(column) is [var first, ..] && char.IsLetter(first))
            throw table.Error(
                column,
                "is not a station number. To use names, list the stations in order with --stops A,B,C."
            );

        return table.WholeNumber(column, min: 0);
    }

    private static string Tidy(string name) =>
        System.Text.Ascii.IsValid(name) && !name.Contains("  ", StringComparison.Ordinal)
            ? name
            : string.Join(
                ' ',
                name.Normalize(System.Text.NormalizationForm.FormKC)
                    .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            );
}
