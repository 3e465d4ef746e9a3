using System.Text;
using Wayfare.Contracts;
using Wayfare.Input;
using Wayfare.Tours.Domain;

namespace Wayfare.Tours.Exports;

/// <summary>A format that a tour can be saved in.</summary>
/// <param name="Name">Also the file's extension.</param>
/// <param name="Write">Gets the tour, its city and the present time.</param>
internal sealed record TourExport(string Name, string MediaType, Func<Tour, CityModel, DateTimeOffset, byte[]> Write)
{
    public static IReadOnlyList<TourExport> All { get; } =
    [
        new("ics", "text/calendar; charset=utf-8", (tour, _, now) =>
            Encoding.UTF8.GetBytes(TourCalendar.Of(tour, now))
        ),
        new("gpx", "application/gpx+xml", (tour, _, _) => Gpx.Of(tour)),
        new("geojson", GeoJson.MediaType, (tour, _, _) => GeoJson.Of(tour)),
        new("html", "text/html; charset=utf-8", (tour, city, _) => Encoding.UTF8.GetBytes(TourPage.Of(tour, city))),
    ];

    public static TourExport Named(string? name, string field) =>
        All.FirstOrDefault(export => export.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new BadInputException(field, "must be one of ics, gpx, geojson, html.");

    /// <summary>A day's legs in order, as one line.</summary>
    public static List<Position> LineOf(TourDay day) => [.. day.Legs().SelectMany(leg => leg.Path)];

    /// <summary>Null if its data needs no credit.</summary>
    public static string? CreditOf(Tour tour) =>
        tour.Attribution is { Count: > 0 } credits ? string.Join(" · ", credits) : null;
}
