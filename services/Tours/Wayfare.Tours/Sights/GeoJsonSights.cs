using System.Globalization;
using System.Text.Json;
using Wayfare.Geo;
using Wayfare.Input;

namespace Wayfare.Tours.Sights;

/// <summary>Reads the features of a GeoJSON file.</summary>
internal static class GeoJsonSights
{
    public static IEnumerable<SightEntry> Read(string file, JsonElement root)
    {
        var features = root.ValueKind == JsonValueKind.Array ? root : Field(root, "features");
        var isList = features.ValueKind == JsonValueKind.Array;
        if (!isList && Field(root, "geometry").ValueKind == JsonValueKind.Undefined)
            throw new BadInputException(
                file,
                "This JSON is neither GeoJSON nor from Overpass: it has no list of \"features\" or \"elements\"."
            );
        var all = isList ? features.EnumerateArray().AsEnumerable() : [root];
        return all.Select((feature, index) => ReadFeature(feature, file, index));
    }

    public static JsonElement Field(JsonElement parent, string name) =>
        parent.ValueKind != JsonValueKind.Object
            ? default
            : parent
                .EnumerateObject()
                .LastOrDefault(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Value;

    public static string? Text(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!.Trim() is { Length: > 0 } text ? text : null,
            JsonValueKind.Null or JsonValueKind.Undefined => null,
            _ => value.GetRawText(),
        };

    private static SightEntry ReadFeature(JsonElement feature, string file, int index)
    {
        var shortPlace = string.Create(CultureInfo.InvariantCulture, $"features[{index}]");
        var place = $"{file}, {shortPlace}";
        if (feature.ValueKind != JsonValueKind.Object)
            throw new BadInputException(place, "A feature must be an object.");

        var properties = new SightProperties(place);
        var given = Field(feature, "properties");
        foreach (
            var group in new[] { Field(given, "tags"), given }.Where(group => group.ValueKind == JsonValueKind.Object)
        )
        {
            foreach (var property in group.EnumerateObject())
                properties.Add(property.Name, Text(property.Value));
        }

        var lines = new List<IReadOnlyList<GeoPoint>>();
        AddLines(Field(feature, "geometry"), lines, place);
        var id = Text(Field(feature, "id"))
            ?? properties["@id"]
            ?? properties["id"]
            ?? string.Create(CultureInfo.InvariantCulture, $"feature/{index}");
        return properties.ToEntry(id, shortPlace, lines);
    }

    private static bool IsNested(JsonElement node) =>
        node.ValueKind == JsonValueKind.Array
        && (node.GetArrayLength() == 0 || node[0].ValueKind is JsonValueKind.Array or JsonValueKind.Object);

    private static void AddLines(JsonElement node, List<IReadOnlyList<GeoPoint>> lines, string place)
    {
        if (node.ValueKind == JsonValueKind.Object)
        {
            AddLines(Field(node, "coordinates"), lines, place);
            AddLines(Field(node, "geometries"), lines, place);
        }
        else if (
            IsNested(node)
            && node.GetArrayLength() > 0
            && node[0].ValueKind == JsonValueKind.Array
            && !IsNested(node[0])
        )
        {
            lines.Add([.. node.EnumerateArray().Select(point => PointOf(point, place))]);
        }
        else if (IsNested(node))
        {
            foreach (var part in node.EnumerateArray())
                AddLines(part, lines, place);
        }
        else if (node.ValueKind is not (JsonValueKind.Null or JsonValueKind.Undefined))
        {
            lines.Add([PointOf(node, place)]);
        }
    }

    private static GeoPoint PointOf(JsonElement node, string place)
    {
        double Degrees(int axis) =>
            node.ValueKind == JsonValueKind.Array
            && node.GetArrayLength() > axis
            && double.TryParse(Text(node[axis]), NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees)
                ? degrees
                : double.NaN;

        return new GeoPoint(Degrees(1), Degrees(0)) is { IsOnEarth: true } point
            ? point
            : throw new BadInputException(
                place,
                $"{Quoted.Text(node.GetRawText())} is not [longitude, latitude] in degrees. Export the file in WGS 84 (EPSG:4326)."
            );
    }
}
