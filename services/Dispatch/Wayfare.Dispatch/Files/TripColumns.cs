using Wayfare.Input;

namespace Wayfare.Dispatch.Files;

/// <summary>
/// The columns of a trip file, by the names that cities publish them under or by those that the user gives.
/// </summary>
internal sealed class TripColumns
{
    private static readonly string[] PickupWords = ["pickup", "start", "from", "origin", "pu", "source"];
    private static readonly string[] DropoffWords = ["dropoff", "end", "to", "destination", "do", "dest"];
    private static readonly string[] PlaceWords = ["", "centroid", "location", "station", "block", "point"];
    private static readonly string[] LatitudeWords = ["lat", "latitude"];
    private static readonly string[] LongitudeWords = ["lon", "longitude", "lng", "long"];

    private static readonly OrderedDictionary<string, string[]> UsualNames = new()
    {
        ["pickup_time"] =
        [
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
            "pickup_date",
            "trip_start_timestamp",
            "trip_start_time",
            "start_timestamp",
            "pickup_timestamp",
            "start_datetime",
            "start_time_local",
            "started_on",
            "origin_datetime",
            "origin_datetime_tr",
            "request_datetime",
            "requested_at",
            "departure_time",
            "datetime",
            "start_date",
        ],
        ["pickup_date"] = ["date", "start_date"],
        ["pickup_lat"] = Names(PickupWords, LatitudeWords),
        ["pickup_lon"] = Names(PickupWords, LongitudeWords),
        ["dropoff_lat"] = Names(DropoffWords, LatitudeWords),
        ["dropoff_lon"] = Names(DropoffWords, LongitudeWords),
        ["pickup_zone"] = ["PULocationID", "pickup_location_id", "pickup_community_area"],
        ["dropoff_zone"] = ["DOLocationID", "dropoff_location_id", "dropoff_community_area"],
    };

    private readonly Dictionary<string, string> givenNames = [];

    /// <param name="given">Such as <c>pickup_time=Abfahrt,pickup_lat=Y1</c>.</param>
    public TripColumns(string? given = null)
    {
        foreach (
            var pair in (given ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        )
            Add(pair);

        Time = Named("pickup_time", isRequired: true);
        Day = Named("pickup_date");
        Pickup = new(Named("pickup_lat"), Named("pickup_lon"), Named("pickup_zone"));
        Dropoff = new(Named("dropoff_lat"), Named("dropoff_lon"), Named("dropoff_zone"));
    }

    public Column Time { get; }

    public Column Day { get; }

    public PlaceColumns Pickup { get; }

    public PlaceColumns Dropoff { get; }

    public Column[] Coordinates => [Pickup.Lat, Pickup.Lon, Dropoff.Lat, Dropoff.Lon];

    public Column[] All => [Time, Day, .. Coordinates, Pickup.Zone, Dropoff.Zone];

    private static string[] Names(string[] ends, string[] axes) =>
        [
            .. from place in PlaceWords from end in ends from axis in axes select end + place + axis,
            .. from end in ends from axis in axes select axis + end,
        ];

    private void Add(string pair)
    {
        var parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
        var role = UsualNames.Keys.FirstOrDefault(name => Column.Key(name) == Column.Key(parts[0]));
        if (role is null || parts is not [_, { Length: > 0 } name])
            throw new BadInputException(
                "--columns",
                $"{Quoted.Text(pair)} is not of the form pickup_lat=NAME. Before the = may stand {string.Join(", ", UsualNames.Keys)}."
            );
        if (!givenNames.TryAdd(role, name))
            throw new BadInputException("--columns", $"It names {role} twice.");
    }

    private Column Named(string role, bool isRequired = false)
    {
        if (givenNames.TryGetValue(role, out var name))
            return Column.Required(name);
        return isRequired ? Column.Required(role, UsualNames[role]) : Column.Optional(role, UsualNames[role]);
    }
}

/// <summary>Where a trip file says one end of a trip: as coordinates, or as a zone.</summary>
internal sealed record PlaceColumns(Column Lat, Column Lon, Column Zone);
