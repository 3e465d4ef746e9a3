using Wayfare.Dispatch.Engine.Simulation;
using Wayfare.Geo;
using Wayfare.Input;

namespace Wayfare.Dispatch.Files;

/// <summary>Recorded taxi trips in pickup order, timed from the first.</summary>
/// <param name="Skipped">Rows whose coordinates are missing or impossible.</param>
internal sealed record TripFile(TimedTrip[] Trips, int Skipped)
{
    public const int MaxTrips = 2_000_000;
    public const int MaxTaxis = 100_000;

    // No taxi goes this far; such a row has a swapped or garbled coordinate.
    private const double LongestTripMeters = 1_000_000;

    private static readonly Column PickupLat = Column.Optional(
        "pickup_lat",
        "pickup_latitude",
        "start_lat",
        "start_latitude",
        "from_lat",
        "origin_lat"
    );
    private static readonly Column PickupLon = Column.Optional(
        "pickup_lon",
        "pickup_longitude",
        "pickup_lng",
        "pickup_long",
        "start_lon",
        "start_lng",
        "start_longitude",
        "from_lon",
        "origin_lon"
    );
    private static readonly Column DropoffLat = Column.Optional(
        "dropoff_lat",
        "dropoff_latitude",
        "end_lat",
        "end_latitude",
        "to_lat",
        "destination_lat"
    );
    private static readonly Column DropoffLon = Column.Optional(
        "dropoff_lon",
        "dropoff_longitude",
        "dropoff_lng",
        "dropoff_long",
        "end_lon",
        "end_lng",
        "end_longitude",
        "to_lon",
        "destination_lon"
    );
    private static readonly Column Day = Column.Optional("pickup_date", "date");
    private static readonly Column PickupZone = Column.Optional("PULocationID", "pickup_zone");
    private static readonly Column DropoffZone = Column.Optional("DOLocationID", "dropoff_zone");

    private static readonly Column Time = Column.Required(
        "pickup_time",
        "pickup_datetime",
        "tpep_pickup_datetime",
        "lpep_pickup_datetime",
        "trip_pickup_datetime",
        "pickup_at",
        "request_time",
        "start_time",
        "started_at",
        "timestamp",
        "time",
        "pickup_date"
    );

    /// <param name="zones">A table of zone centres, for files that give zones in place of coordinates.</param>
    /// <param name="dateOrder">How to read 01/02/2015 if no row settles it.</param>
    public static TripFile Read(InputFile file, InputFile? zones = null, DateOrder? dateOrder = null)
    {
        using var table = Table.Open(
            file,
            new TableOptions { MaxRows = MaxTrips },
            Time,
            Day,
            PickupLat,
            PickupLon,
            DropoffLat,
            DropoffLon,
            PickupZone,
            DropoffZone
        );
        var centres = ZoneCentres(table, zones);
        GeoPoint? Place(Column lat, Column lon, Column zone)
        {
            if (centres is null)
                return Coordinates(table, lat, lon);

            if (!table.IsEmpty(zone) && centres.TryGetValue(table.WholeNumber(zone), out var centre))
                return centre;

            return null;
        }

        var times = new DateColumn(table, Time, Day);
        var places = new List<(GeoPoint Pickup, GeoPoint Dropoff)>();
        var skipped = 0;
        while (table.Read())
        {
            if (
                Place(PickupLat, PickupLon, PickupZone) is { } pickup
                && Place(DropoffLat, DropoffLon, DropoffZone) is { } dropoff
                && pickup.MetersTo(dropoff) <= LongestTripMeters
            )
            {
                times.Add();
                places.Add((pickup, dropoff));
            }
            else
            {
                skipped++;
            }
        }

        if (places.Count == 0)
            throw new BadInputException(
                file.Name,
                skipped == 0
                    ? "The file has no trips below its header."
                    : $"None of the {skipped} trips has possible coordinates."
            );

        // Within one day, the order of day and month changes nothing.
        var instants = times.Resolve(dateOrder ?? (times.IsOneDay ? DateOrder.DayFirst : null));
        var first = instants.Min();
        return new(
            [
                .. places
                    .Select(
                        (trip, row) => new TimedTrip((instants[row] - first).TotalSeconds, trip.Pickup, trip.Dropoff)
                    )
                    .OrderBy(trip => trip.Seconds),
            ],
            skipped
        );
    }

    /// <summary>Taxi i starts at trip i's pickup. With more taxis than trips, the count starts again.</summary>
    public GeoPoint[] Starts(int taxis) =>
        [.. Enumerable.Range(0, taxis).Select(taxi => Trips[taxi % Trips.Length].Pickup)];

    // Meters write zeros when they have no fix.
    private static GeoPoint? Coordinates(Table table, Column lat, Column lon) =>
        !table.IsEmpty(lat)
        && !table.IsEmpty(lon)
        && new GeoPoint(table.Number(lat), table.Number(lon)) is { IsOnEarth: true } point
        && point != default
            ? point
            : null;

    private static Dictionary<int, GeoPoint>? ZoneCentres(Table trips, InputFile? zones)
    {
        if (Array.Find([PickupLat, PickupLon, DropoffLat, DropoffLon], column => !trips.Has(column)) is not { } missing)
            return null;
        if (!trips.Has(PickupZone) || !trips.Has(DropoffZone))
            throw trips.Error(
                $"The header has no column \"{missing.Name}\". It needs pickup_time, pickup_lat, pickup_lon, dropoff_lat, dropoff_lon, or the New York TLC's names for them."
            );
        if (zones is null)
            throw trips.Error(
                "The trips have zones (PULocationID, DOLocationID) and no coordinates. Give the zones' centres with --zones FILE, a table with the columns LocationID, lat, lon."
            );

        var id = Column.Required("LocationID", "zone_id", "id", "zone");
        var lat = Column.Required("lat", "latitude");
        var lon = Column.Required("lon", "longitude", "lng");
        using var table = Table.Open(zones, id, lat, lon);
        var centres = new Dictionary<int, GeoPoint>();
        while (table.Read())
        {
            if (Coordinates(table, lat, lon) is { } centre)
                centres[table.WholeNumber(id)] = centre;
        }

        return centres;
    }
}
