using NodaTime;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Gtfs;

/// <summary>
/// Reads a GTFS feed. A fault in one trip skips that trip; a fault that touches the whole feed is refused with its file
/// and line.
/// </summary>
internal static class FeedReader
{
    public static Feed Read(FeedFiles files)
    {
        try
        {
            var zone = ReadZone(files);
            var stops = StopsReader.Read(files);

            var drafts = ReadTrips(files, CalendarReader.Read(files));
            StopTimesReader.Read(files, stops, drafts);
            ReadFrequencies(files, drafts);
            var trips = drafts.Values.Select(draft => draft.Finish()).OfType<FeedTrip>().ToDictionary(trip => trip.Id);
            return new Feed(
                zone,
                stops,
                trips,
                [
                    .. drafts
                        .Values.Where(draft => draft.Fault is not null)
                        .Select(draft => new BrokenTrip(draft.Id, draft.Fault!, draft.Days)),
                ],
                TransfersReader.Read(files, stops, trips)
            );
        }
        catch (InvalidDataException)
        {
            throw new BadInputException(files.Name, "is a damaged or encrypted zip file.");
        }
    }

    private static DateTimeZone ReadZone(FeedFiles files)
    {
        var zone = Column.Required("agency_timezone");
        using var table = files.Open("agency", zone);
        if (!table.Read())
            throw table.Error("names no agency, so the feed has no time zone.");
        return FeedTimes.FindZone(table.Text(zone))
            ?? throw table.Error(zone, "is not a time zone such as Europe/Berlin.");
    }

    private static Dictionary<string, TripDraft> ReadTrips(FeedFiles files, Dictionary<string, ServiceDays> services)
    {
        var routes = ReadRouteNames(files);
        var id = Column.Required("trip_id");
        var service = Column.Required("service_id");
        var route = Column.Optional("route_id");
        var number = Column.Optional("trip_short_name");
        var direction = Column.Optional("direction_id");
        var block = Column.Optional("block_id");
        var drafts = new Dictionary<string, TripDraft>();
        using var table = files.Open("trips", id, service, route, number, direction, block);
        while (table.Read())
        {
            var name = $"{routes.GetValueOrDefault(table.TextOrNull(route) ?? "")} {table.Cell(number)}".Trim();
            var draft = new TripDraft(
                table.Text(id),
                name.Length == 0 ? null : Check.Shorten(name),
                services.GetValueOrDefault(table.TextOrNull(service) ?? "")
            )
            {
                Number = NumberOf(table.TextOrNull(number)),
                Route = table.TextOrNull(route),
                Direction = table.TextOrNull(direction),
                Block = table.TextOrNull(block),
            };
            if (draft.Days is null)
                draft.MarkBroken(table.Error(service, "is in neither calendar.txt nor calendar_dates.txt."));
            if (System.Text.Encoding.UTF8.GetByteCount(draft.Id) > 300)
                draft.MarkBroken(table.Error(id, "is longer than 300 bytes."));
            if (!drafts.TryAdd(draft.Id, draft) && drafts[draft.Id].Days != draft.Days)
                drafts[draft.Id].MarkBroken(table.Error(id, "is listed twice, with different services."));
            if (drafts.Count > SeatsLimits.FeedRuns)
                throw table.Error($"the feed has more than {SeatsLimits.FeedRuns} trips.");
        }

        return drafts;
    }

    /// <summary>Spreadsheets drop leading zeros, so 00165 and 165 are one number. Zeros alone stand for none.</summary>
    private static string? NumberOf(string? shortName) =>
        shortName?.TrimStart('0') is { Length: > 0 } number ? Check.Shorten(number) : null;

    private static Dictionary<string, string?> ReadRouteNames(FeedFiles files)
    {
        var id = Column.Required("route_id");
        var shortName = Column.Optional("route_short_name");
        var longName = Column.Optional("route_long_name");
        var names = new Dictionary<string, string?>();
        using var table = files.TryOpen("routes", id, shortName, longName);
        while (table?.Read() == true)
            names[table.TextOrNull(id) ?? ""] = table.TextOrNull(shortName) ?? table.TextOrNull(longName);
        return names;
    }

    private static void ReadFrequencies(FeedFiles files, Dictionary<string, TripDraft> drafts)
    {
        var trip = Column.Required("trip_id");
        var start = Column.Required("start_time");
        var end = Column.Required("end_time");
        var headway = Column.Required("headway_secs");
        using var table = files.TryOpen("frequencies", trip, start, end, headway);
        var runs = 0;
        while (table?.Read() == true)
        {
            if (!drafts.TryGetValue(table.TextOrNull(trip) ?? "", out var draft))
                continue;
            if (
                FeedTimes.Parse(table.Cell(start)) is not { } from
                || FeedTimes.Parse(table.Cell(end)) is not { } until
                || until < from
                || !int.TryParse(table.Cell(headway), provider: null, out var step)
                || step is <= 0 or > FeedTimes.MaxHours * 3600
            )
            {
                draft.MarkBroken(table.Error("needs a start time, a later end time and a headway above zero."));
                continue;
            }

            draft.Starts ??= [];
            for (var seconds = from; seconds < Math.Max(until, from + 1); seconds += step)
            {
                draft.Starts.Add(seconds);
                if (++runs > SeatsLimits.FeedRuns)
                    throw table.Error($"the frequencies come to more than {SeatsLimits.FeedRuns} runs.");
            }
        }
    }
}
