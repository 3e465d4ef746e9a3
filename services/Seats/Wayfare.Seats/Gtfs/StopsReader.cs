using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Gtfs;

internal static class StopsReader
{
    public static Dictionary<string, FeedStop> Read(FeedFiles files)
    {
        var id = Column.Required("stop_id");
        var name = Column.Optional("stop_name");
        var lat = Column.Optional("stop_lat");
        var lon = Column.Optional("stop_lon");
        var parent = Column.Optional("parent_station");
        var zone = Column.Optional("stop_timezone");
        var stops = new Dictionary<string, FeedStop>();
        using var table = files.Open("stops", id, name, lat, lon, parent, zone);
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
                Zone = FeedTimes.FindZone(table.TextOrNull(zone)),
            };
            stops.TryAdd(stop.Id, stop);
        }

        // The specification has a platform keep its station's clock.
        foreach (var stop in stops.Values)
            stop.Zone = stops.GetValueOrDefault(stop.Station)?.Zone ?? stop.Zone;

        return stops;
    }
}
