using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Xml;
using System.Xml.Linq;
using Wayfare.Geo;
using Wayfare.Hosting;
using Wayfare.Input;
using static Wayfare.Tours.Sights.GeoJsonSights;

namespace Wayfare.Tours.Sights;

/// <summary>
/// Rewrites an answer of the Overpass API as OSM XML, so that it is read as any extract is. It takes the outputs
/// <c>body</c>, <c>skel</c>, <c>center</c>, <c>bb</c> and <c>geom</c>.
/// </summary>
internal sealed class OverpassJson
{
    private readonly string file;
    private readonly List<XElement> elements = [];

    /// <summary>The ids made up for points that come without one. Real ids are positive.</summary>
    private readonly Dictionary<(double, double), long> madeUpNodes = [];
    private long madeUpWays;

    private OverpassJson(string file) => this.file = file;

    public static bool Recognises(JsonElement root) => Field(root, "elements").ValueKind == JsonValueKind.Array;

    public static byte[] ToXml(string file, JsonElement root)
    {
        if (Text(Field(root, "remark")) is { } remark && remark.Contains("error", StringComparison.Ordinal))
            throw new BadInputException(
                file,
                $"Overpass did not finish this answer: {Quoted.Text(remark)}. Run the query again."
            );
        var reader = new OverpassJson(file);

        // An element may come twice, once with its tags and once bare.
        var distinct = Items(root, "elements")
            .OrderBy(element => Field(element, "tags").ValueKind != JsonValueKind.Object)
            .DistinctBy(element => (Text(Field(element, "type")), Text(Field(element, "id"))));
        foreach (var element in distinct)
            reader.Add(element);
        return Encoding.UTF8.GetBytes(new XElement("osm", reader.elements).ToString(SaveOptions.DisableFormatting));
    }

    private static IEnumerable<JsonElement> Items(JsonElement parent, string name) =>
        Field(parent, name) is { ValueKind: JsonValueKind.Array } list ? list.EnumerateArray().AsEnumerable() : [];

    private static double? Number(JsonElement parent, string name) =>
        double.TryParse(Text(Field(parent, name)), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    private static XAttribute Attribute(string name, string? text) =>
        new(
            name,
            string.Concat((text ?? "").Where(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter)))
        );

    private static XElement Way(long id, IEnumerable<long> nodes) =>
        new("way", new XAttribute("id", id), nodes.Select(node => new XElement("nd", new XAttribute("ref", node))));

    private static XElement Member(string? type, long id, string? role) =>
        new("member", Attribute("type", type), new XAttribute("ref", id), Attribute("role", role));

    private long Id(JsonElement value) =>
        long.TryParse(Text(value), CultureInfo.InvariantCulture, out var id)
            ? id
            : throw new BadInputException(file, $"{Quoted.Text(Text(value))} is not the id of an element.");

    private void Add(JsonElement element)
    {
        var type = Text(Field(element, "type"));
        if (type is not ("node" or "way" or "relation"))
            return;
        var id = Id(Field(element, "id"));
        var xml = type switch
        {
            "node" => Node(id, Number(element, "lat"), Number(element, "lon")),
            "way" => Way(id, NodesOf(element)),
            _ => new XElement("relation", new XAttribute("id", id), MembersOf(element)),
        };
        if (Field(element, "tags") is { ValueKind: JsonValueKind.Object } tags)
            xml.Add(
                tags.EnumerateObject()
                    .Select(tag => new XElement("tag", Attribute("k", tag.Name), Attribute("v", Text(tag.Value))))
            );
        elements.Add(xml);
    }

    private XElement Node(long id, double? lat, double? lon)
    {
        if (lat is null || lon is null)
            return new XElement("node", new XAttribute("id", id));
        Check.That(new GeoPoint(lat.Value, lon.Value).IsOnEarth, file, "An element's lat and lon are not degrees.");
        return new XElement("node", new XAttribute("id", id), new XAttribute("lat", lat), new XAttribute("lon", lon));
    }

    private long MadeUpNode(double? lat, double? lon)
    {
        // Clipped geometry has nulls, which become missing nodes.
        if (lat is null || lon is null)
            return long.MinValue;
        if (madeUpNodes.TryAdd((lat.Value, lon.Value), -1 - madeUpNodes.Count))
            elements.Add(Node(-madeUpNodes.Count, lat, lon));
        return madeUpNodes[(lat.Value, lon.Value)];
    }

    private List<long> NodesOf(JsonElement way)
    {
        var ids = Items(way, "nodes").Select(Id).ToList();
        var geometry = Items(way, "geometry").ToList();
        if (geometry.Count == 0)
            return CentreOf(way) is { } centre ? [.. ids, long.MinValue, centre] : ids;
        if (ids.Count != geometry.Count)
            return geometry.ConvertAll(point => MadeUpNode(Number(point, "lat"), Number(point, "lon")));
        elements.AddRange(ids.Zip(geometry, (id, point) => Node(id, Number(point, "lat"), Number(point, "lon"))));
        return ids;
    }

    private List<XElement> MembersOf(JsonElement relation)
    {
        var members = new List<XElement>();
        foreach (var member in Items(relation, "members"))
        {
            var type = Text(Field(member, "type"));
            var hasGeometry = Items(member, "geometry").Any();
            if (hasGeometry)
                elements.Add(Way(--madeUpWays, NodesOf(member)));
            if (type is "node" or "way")
                members.Add(
                    Member(type, hasGeometry ? madeUpWays : Id(Field(member, "ref")), Text(Field(member, "role")))
                );
        }
        return CentreOf(relation) is { } centre ? [.. members, Member("node", centre, "")] : members;
    }

    /// <summary>It counts only if the answer holds none of the element's own points.</summary>
    private long? CentreOf(JsonElement element)
    {
        var centre = Field(element, "center");
        var bounds = Field(element, "bounds");
        var lat = Number(centre, "lat") ?? (Number(bounds, "minlat") + Number(bounds, "maxlat")) / 2;
        var lon = Number(centre, "lon") ?? (Number(bounds, "minlon") + Number(bounds, "maxlon")) / 2;
        return lat is null ? null : MadeUpNode(lat, lon);
    }
}
