using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Gtfs;

internal static class StopTimesReader
{
    private static readonly Column Trip = Column.Required("trip_id");
    private static readonly Column Stop = Column.Required("stop_id");
    private static readonly Column Sequence = Column.Required("stop_sequence");
    private static readonly Column Arrival = Column.Required("arrival_time");
    private static readonly Column Departure = Column.Required("departure_time");
    private static readonly Column Pickup = Column.Optional("pickup_type");
    private static readonly Column DropOff = Column.Optional("drop_off_type");

    public static void Read(FeedFiles files, Dictionary<string, FeedStop> stops, Dictionary<string, TripDraft> drafts)
    {
        var stopsById = stops.GetAlternateLookup<ReadOnlySpan<char>>();
        var draftsById = drafts.GetAlternateLookup<ReadOnlySpan<char>>();
        using var table = files.Open("stop_times", Trip, Stop, Sequence, Arrival, Departure, Pickup, DropOff);
        while (table.Read())
        {
            if (!draftsById.TryGetValue(table.Cell(Trip), out var draft))
            {
                if (drafts.Count >= SeatsLimits.FeedRuns)
                    throw table.Error($"the feed has more than {SeatsLimits.FeedRuns} trips.");
                draft = new TripDraft(Check.Shorten(table.TextOrNull(Trip) ?? ""), name: null, days: null);
                draftsById[table.Cell(Trip)] = draft;
                draft.MarkBroken(table.Error(Trip, "is not in trips.txt."));
            }

            if (draft.Fault is not null)
                continue;
            var arrival = TimeIn(table, Arrival, draft);
            var departure = TimeIn(table, Departure, draft);
            if (!stopsById.TryGetValue(table.Cell(Stop), out var stop))
                draft.MarkBroken(table.Error(Stop, "is not in stops.txt."));
            else if (SequenceIn(table, draft) is { } sequence)
                draft.Add(
                    new FeedCall(
                        stop,
                        sequence,
                        arrival ?? departure ?? TripDraft.Untimed,
                        departure ?? arrival ?? TripDraft.Untimed,
                        table.Cell(Pickup) is "1",
                        table.Cell(DropOff) is "1"
                    )
                );
        }
    }

    private static int? TimeIn(Table table, Column column, TripDraft draft)
    {
        var seconds = FeedTimes.Parse(table.Cell(column));
        if (seconds is null && !table.IsEmpty(column))
            draft.MarkBroken(table.Error(column, $"is not a time such as 25:10:00, below {FeedTimes.MaxHours} hours."));
        return seconds;
    }

    private static int? SequenceIn(Table table, TripDraft draft)
    {
        try
        {
            return table.WholeNumber(Sequence, min: 0);
        }
        catch (BadInputException error)
        {
            draft.MarkBroken(error);
            return null;
        }
    }
}
