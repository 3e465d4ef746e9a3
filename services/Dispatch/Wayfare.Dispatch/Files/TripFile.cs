using Wayfare.Dispatch.Engine.Simulation;
using Wayfare.Geo;
using Wayfare.Input;

namespace Wayfare.Dispatch.Files;

/// <summary>Recorded taxi trips in pickup order, timed from the first.</summary>
/// <param name="Skipped">Rows without a time, or whose coordinates are missing or impossible.</param>
internal sealed record TripFile(TimedTrip[] Trips, int Skipped)
{
    public const int MaxTrips = 5_000_000;
    public const int MaxTaxis = 100_000;

    // No taxi goes this far; such a row has a swapped or garbled coordinate.
    private const double LongestTripMeters = 1_000_000;

    // What databases, R and pandas write where there is no value.
    private static readonly string[] NoValueWords = ["NULL", "NA", "N/A", "#N/A", "<NA>", "NaN", "NaT", "None", "\\N"];

    /// <param name="zones">A table of zone centres, for files that give zones in place of coordinates.</param>
    /// <param name="dateOrder">How to read 01/02/2015 if no row settles it.</param>
    public static TripFile Read(
        InputFile file,
        InputFile? zones = null,
        DateOrder? dateOrder = null,
        TripColumns? columns = null
    )
    {
        columns ??= new TripColumns();
        using var table = Open(file, columns);
        var centres = ZoneCentres(table, columns, zones);

        GeoPoint? Place(PlaceColumns place)
        {
            if (centres is null)
                return Coordinates(table, place.Lat, place.Lon);
            if (HasValue(table, place.Zone) && centres.TryGetValue(table.WholeNumber(place.Zone), out var centre))
                return centre;
            return null;
        }

        var times = new DateColumn(table, columns.Time, columns.Day);
        var places = new List<(GeoPoint Pickup, GeoPoint Dropoff)>();
        var skipped = 0;
        while (table.Read())
        {
            if (
                HasTime(table, columns)
                && Place(columns.Pickup) is { } pickup
                && Place(columns.Dropoff) is { } dropoff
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
                    : $"None of the {skipped} trips has a time and possible coordinates."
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

    private static Table Open(InputFile file, TripColumns columns)
    {
        try
        {
            return Table.Open(file, new TableOptions { MaxRows = MaxTrips }, columns.All);
        }
        catch (BadInputException error) when (error.Message.Contains("header", StringComparison.Ordinal))
        {
            throw new BadInputException(
                error.Place,
                $"{error.Cause} Other names can be given as --columns pickup_time=NAME,pickup_lat=NAME."
            );
        }
    }

    private static bool HasValue(Table table, Column column)
    {
        var cell = table.Cell(column);
        foreach (var word in NoValueWords)
        {
            if (cell.Equals(word, StringComparison.OrdinalIgnoreCase))
                return false;
        }
        return !cell.IsEmpty;
    }

    private static bool HasTime(Table table, TripColumns columns)
    {
        var needsDay = table.Has(columns.Day) && table.Cell(columns.Time) is [_, ':', ..] or [_, _, ':', ..];
        return HasValue(table, columns.Time) && (!needsDay || HasValue(table, columns.Day));
    }

    // Meters write zeros when they have no fix.
    private static GeoPoint? Coordinates(Table table, Column lat, Column lon) =>
        HasValue(table, lat)
        && HasValue(table, lon)
        && new GeoPoint(table.Number(lat), table.Number(lon)) is { IsOnEarth: true } point
        && point != default
            ? point
            : null;

    private static Dictionary<int, GeoPoint>? ZoneCentres(Table trips, TripColumns columns, InputFile? zones)
    {
        if (Array.Find(columns.Coordinates, column => !trips.Has(column)) is not { } missing)
            return null;
        if (!trips.Has(columns.Pickup.Zone) || !trips.Has(columns.Dropoff.Zone))
            throw trips.Error(
                $"The header has no column \"{missing.Name}\". It needs pickup_time, pickup_lat, pickup_lon, dropoff_lat, dropoff_lon, or a usual name for each. Give others as --columns {missing.Name}=NAME."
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
