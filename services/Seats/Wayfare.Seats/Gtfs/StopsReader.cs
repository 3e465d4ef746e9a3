using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;

namespace Wayfare.Seats.Gtfs;

internal static class StopsReader
{
    /// <summary>Longer than any wait that the planner accepts.</summary>
    private const int Impossible = JourneyPlanner.MaxWaitSeconds + 1;

    public static Dictionary<string, FeedStop> Read(FeedFiles files)
    {
        var id = Column.Required("stop_id");
        var name = Column.Optional("stop_name");
        var lat = Column.Optional("stop_lat");
        var lon = Column.Optional("stop_lon");
        var parent = Column.Optional("parent_station");
        var stops = new Dictionary<string, FeedStop>();
        using var table = files.Open("stops", id, name, lat, lon, parent);
        while (table.Read())
        {
            var position =
                table.IsEmpty(lat) || table.IsEmpty(lon) ? null : new Position(table.Number(lat), table.Number(lon));
            if (position is not null && (Math.Abs(position.Lat) > 90 || Math.Abs(position.Lon) > 180))
                throw table.Error("this position is not on Earth. Latitudes go to 90 and longitudes to 180.");
            if (table.Cell(id).Length > Check.MaxIdLength || stops.Count == SeatsLimits.FeedRuns)
                throw table.Error(
                    $"a feed may have {SeatsLimits.FeedRuns} stops, with ids of up to {Check.MaxIdLength} characters."
                );

            // 0, 0 is how feeds say that they do not know.
            var stop = new FeedStop(
                table.Text(id),
                table.TextOrNull(name) is { } text ? Check.Shorten(text) : null,
                position is { Lat: 0, Lon: 0 } ? null : position
            )
            {
                Parent = table.TextOrNull(parent),
            };
            stops.TryAdd(stop.Id, stop);
        }

        return stops;
    }

    /// <summary>
    /// Sets each station's time for a change, and gives the ways on foot between stations. Rules for single routes or
    /// trips are left out.
    /// </summary>
    public static List<Footpath> ReadTransfers(FeedFiles files, Dictionary<string, FeedStop> stops)
    {
        var from = Column.Optional("from_stop_id");
        var to = Column.Optional("to_stop_id");
        var type = Column.Required("transfer_type");
        var time = Column.Optional("min_transfer_time");
        Column[] narrowing =
        [
            Column.Optional("from_route_id"),
            Column.Optional("to_route_id"),
            Column.Optional("from_trip_id"),
            Column.Optional("to_trip_id"),
        ];
        var footpaths = new List<Footpath>();
        var withinStation = new Dictionary<string, int>();
        using var table = files.TryOpen("transfers", [from, to, type, time, .. narrowing]);
        while (table?.Read() == true)
        {
            if (
                !Array.TrueForAll(narrowing, table.IsEmpty)
                || !stops.TryGetValue(table.TextOrNull(from) ?? "", out var origin)
                || !stops.TryGetValue(table.TextOrNull(to) ?? "", out var target)
            )
                continue;
            var isImpossible = table.Cell(type) is "3";
            var seconds = isImpossible ? Impossible : TransferSecondsIn(table, type, time);
            if (origin.Station != target.Station && !isImpossible)
                footpaths.Add(new Footpath(origin.Station, target.Station, seconds));
            else if (
                origin.Station == target.Station
                && (!isImpossible || (origin.Id == origin.Station && origin == target))
            )
                withinStation[origin.Station] = Math.Max(seconds, withinStation.GetValueOrDefault(origin.Station));
        }

        foreach (var stop in stops.Values)
            stop.TransferSeconds = withinStation.GetValueOrDefault(stop.Station, stop.TransferSeconds);

        // A booking checks a change against the stop's own time, so the planner must not offer a shorter one.
        return footpaths.ConvertAll(path =>
            path with
            {
                Seconds = Math.Max(
                    path.Seconds,
                    withinStation.GetValueOrDefault(path.From, Call.DefaultTransferSeconds)
                ),
            }
        );
    }

    private static int TransferSecondsIn(Table table, Column type, Column time)
    {
        if (!table.IsEmpty(time))
            return Math.Min(table.WholeNumber(time, min: 0), Impossible);

        var connectingTrainWaits = table.Cell(type) is "1";
        return connectingTrainWaits ? 0 : Call.DefaultTransferSeconds;
    }
}
