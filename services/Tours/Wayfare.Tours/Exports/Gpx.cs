using System.Text;
using System.Xml;
using System.Xml.Linq;
using Wayfare.Contracts;

namespace Wayfare.Tours.Exports;

/// <summary>GPX 1.1: a waypoint for each visit, and a track for each day.</summary>
internal static class Gpx
{
    private static readonly XNamespace Schema = "http://www.topografix.com/GPX/1/1";

    public static byte[] Of(Tour tour)
    {
        var waypoints = tour
            .Days.SelectMany(day => day.Visits)
            .Select(visit =>
                Point(
                    "wpt",
                    visit.Position,
                    new XElement(Schema + "time", visit.Start.UtcDateTime),
                    new XElement(Schema + "name", Text(visit.Name)),
                    new XElement(
                        Schema + "desc",
                        FormattableString.Invariant($"{visit.Start:yyyy-MM-dd HH:mm} to {visit.Leave:HH:mm}")
                    ),
                    visit.Details?.Website is { } website
                        ? new XElement(Schema + "link", new XAttribute("href", Text(website)))
                        : null,
                    new XElement(Schema + "type", Text(visit.Category))
                )
            );
        var tracks = tour.Days.Select(day => new XElement(
            Schema + "trk",
            new XElement(Schema + "name", FormattableString.Invariant($"{day.Date:yyyy-MM-dd}")),
            new XElement(Schema + "trkseg", TourExport.LineOf(day).Select(position => Point("trkpt", position)))
        ));
        using var bytes = new MemoryStream();
        using (
            var writer = XmlWriter.Create(
                bytes,
                new XmlWriterSettings { Encoding = new UTF8Encoding(false), Indent = true }
            )
        )
            new XElement(
                Schema + "gpx",
                new XAttribute("version", "1.1"),
                new XAttribute("creator", "Wayfare"),
                TourExport.CreditOf(tour) is { } credit
                    ? new XElement(Schema + "metadata", new XElement(Schema + "desc", credit))
                    : null,
                waypoints,
                tracks
            ).Save(writer);
        return bytes.ToArray();
    }

    // Decimals, because the schema forbids the exponents that small doubles are written with.
    private static XElement Point(string name, Position position, params XElement?[] content) =>
        new(
            Schema + name,
            new XAttribute("lat", (decimal)position.Lat),
            new XAttribute("lon", (decimal)position.Lon),
            content
        );

    private static string Text(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));
}
