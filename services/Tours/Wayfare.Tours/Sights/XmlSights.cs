using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Wayfare.Geo;
using Wayfare.Hosting;
using Wayfare.Input;

namespace Wayfare.Tours.Sights;

/// <summary>Reads the placemarks of KML and the waypoints of GPX, in any version and namespace.</summary>
internal static class XmlSights
{
    private const int MaxDepth = 64;

    public static IEnumerable<SightEntry> Read(InputFile file, string text)
    {
        var root = Parse(file, text);
        return root.Name.LocalName.ToLowerInvariant() switch
        {
            "kml" or "document" or "folder" => Placemarks(file, root),
            "gpx" => Waypoints(file, root),
            "mediawiki" => WikivoyageSights.Read(file, string.Join('\n', All(root, "text").Select(page => page.Value))),
            _ => throw new BadInputException(
                file.Name,
                "This XML is not KML, GPX, Wikivoyage's export or OpenStreetMap's in UTF-8."
            ),
        };
    }

    private static XElement Parse(InputFile file, string text)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore };
        try
        {
            using (var scan = XmlReader.Create(new StringReader(text.TrimStart()), settings))
            {
                while (scan.Read())
                    Check.That(scan.Depth <= MaxDepth, file.Name, "The XML is nested deeper than the limit of 64.");
            }
            using var reader = XmlReader.Create(new StringReader(text.TrimStart()), settings);
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw file.Error(Math.Max(1, error.LineNumber), $"This is not valid XML. {Check.Shorten(error.Message)}");
        }
    }

    private static IEnumerable<XElement> All(XElement parent, string name) =>
        parent.Descendants().Where(element => element.Name.LocalName == name);

    private static XElement? Child(XElement parent, string name) =>
        parent.Elements().FirstOrDefault(element => element.Name.LocalName == name);

    private static string LineOf(XElement element) =>
        string.Create(CultureInfo.InvariantCulture, $"line {((IXmlLineInfo)element).LineNumber}");

    private static IEnumerable<SightEntry> Placemarks(InputFile file, XElement root)
    {
        Check.That(
            All(root, "Placemark").Any() || !All(root, "NetworkLink").Any(),
            file.Name,
            "The file only links to a map on the web. Export the map again, with its data."
        );
        foreach (var (index, placemark) in All(root, "Placemark").Index())
        {
            var place = $"{file.Name}, {LineOf(placemark)}";
            var properties = new SightProperties(place);
            properties.Add("name", Child(placemark, "name")?.Value);
            foreach (var data in All(placemark, "Data"))
                properties.Add((string?)data.Attribute("name"), Child(data, "value")?.Value);
            foreach (var data in All(placemark, "SimpleData"))
                properties.Add((string?)data.Attribute("name"), data.Value);
            var lines = All(placemark, "coordinates")
                .Select(list => Coordinates(list.Value, place))
                .Where(line => line.Count > 0);
            var id = properties["id"]
                ?? (string?)placemark.Attribute("id")
                ?? FormattableString.Invariant($"placemark/{index}");
            yield return properties.ToEntry(id, LineOf(placemark), [.. lines]);
        }
    }

    /// <summary>A file without waypoints gives the named points of its routes.</summary>
    private static IEnumerable<SightEntry> Waypoints(InputFile file, XElement root)
    {
        var points = All(root, "wpt").Any() ? All(root, "wpt") : All(root, "rtept");
        foreach (var (index, point) in points.Index())
        {
            var place = $"{file.Name}, {LineOf(point)}";
            var properties = new SightProperties(place);
            properties.Add("name", Child(point, "name")?.Value);
            properties.Add("category", Child(point, "type")?.Value);
            properties.Add("website", (string?)Child(point, "link")?.Attribute("href") ?? Child(point, "url")?.Value);
            var lat = (string?)point.Attribute("lat");
            var lon = (string?)point.Attribute("lon");
            var hasPosition = !string.IsNullOrWhiteSpace(lat) && !string.IsNullOrWhiteSpace(lon);
            yield return properties.ToEntry(
                FormattableString.Invariant($"waypoint/{index}"),
                LineOf(point),
                hasPosition ? [new[] { PointOf(lat!, lon!, place) }] : []
            );
        }
    }

    private static List<GeoPoint> Coordinates(string text, string place)
    {
        // People who edit a file by hand put spaces after the commas.
        var tuples = string.Join(',', text.Split(',', StringSplitOptions.TrimEntries))
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return
        [
            .. tuples
                .Select(tuple => tuple.Split(','))
                .Select(axes => PointOf(axes.ElementAtOrDefault(1) ?? "", axes[0], place)),
        ];
    }

    private static GeoPoint PointOf(string lat, string lon, string place) =>
        WikivoyageSights.PointOf(lat, lon)
        ?? throw new BadInputException(
            place,
            $"{Quoted.Text(lat)} and {Quoted.Text(lon)} are not a latitude and a longitude in degrees."
        );
}
