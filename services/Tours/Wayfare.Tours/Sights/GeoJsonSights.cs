using System.Globalization;
using System.Text.Json;
using Wayfare.Geo;
using Wayfare.Input;

namespace Wayfare.Tours.Sights;

/// <summary>Reads the features of a GeoJSON file. Any geometry counts by its middle.</summary>
internal static class GeoJsonSights
{
    private static readonly Dictionary<string, string> OwnNames = new[]
    {
        "name",
        "opening_hours",
        "score",
        "visitMinutes",
        "category",
        "price",
    }.ToDictionary(Column.Key);

    /// <summary>Null stands for a feature without a name or a geometry.</summary>
    public static IEnumerable<SightFacts?> Read(InputFile file)
    {
        using var document = JsonInput.Parse(file);
        var root = document.RootElement;
        var features = root.ValueKind == JsonValueKind.Array ? root : Field(root, "features");
        if (features.ValueKind != JsonValueKind.Array && Field(root, "geometry").ValueKind == JsonValueKind.Undefined)
            throw new BadInputException(file.Name, "This JSON is not GeoJSON: it has no list of \"features\".");
        foreach (
            var (index, feature) in (
                features.ValueKind == JsonValueKind.Array ? features.EnumerateArray().AsEnumerable() : [root]
            ).Index()
        )
            yield return ReadFeature(
                feature,
                string.Create(CultureInfo.InvariantCulture, $"{file.Name}, features[{index}]"),
                index
            );
    }

    private static SightFacts? ReadFeature(JsonElement feature, string place, int index)
    {
        if (feature.ValueKind != JsonValueKind.Object)
            throw new BadInputException(place, "A feature must be an object.");
        var tags = new Dictionary<string, string>();
        var properties = Field(feature, "properties");
        AddTags(Field(properties, "tags"), tags);
        AddTags(properties, tags);
        var points = new List<GeoPoint>();
        AddPoints(Field(feature, "geometry"), points, place);
        if (!tags.TryGetValue("name", out var name) || points.Count == 0)
            return null;
        var id = Text(Field(feature, "id"))
            ?? tags.GetValueOrDefault("@id")
            ?? tags.GetValueOrDefault("id")
            ?? string.Create(CultureInfo.InvariantCulture, $"feature/{index}");
        var sight = SightTags.Read(id, name, SightFile.Middle(points), tags, tags.GetValueOrDefault("category"));
        return sight with
        {
            Score = Number(tags, "score", 0, SightFacts.MaxScore, place),
            VisitMinutes = Number(tags, "visitMinutes", 0, SightFacts.MaxVisitMinutes, place) is { } minutes
                ? (int)Math.Ceiling(minutes)
                : null,
            Price = Number(tags, "price", 0, SightFacts.MaxPrice, place) ?? sight.Price,
        };
    }

    private static JsonElement Field(JsonElement parent, string name) =>
        parent.ValueKind != JsonValueKind.Object
            ? default
            : parent
                .EnumerateObject()
                .LastOrDefault(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Value;

    private static string? Text(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!.Trim() is { Length: > 0 } text ? text : null,
            JsonValueKind.Null or JsonValueKind.Undefined => null,
            _ => value.GetRawText(),
        };

    private static void AddTags(JsonElement properties, Dictionary<string, string> tags)
    {
        if (properties.ValueKind != JsonValueKind.Object)
            return;
        foreach (var property in properties.EnumerateObject())
        {
            if (property.Name.Length <= 100 && Text(property.Value) is { } text)
                tags[OwnNames.GetValueOrDefault(Column.Key(property.Name), property.Name)] = text;
        }
    }

    private static double? Number(Dictionary<string, string> tags, string name, double min, double max, string place)
    {
        if (!tags.TryGetValue(name, out var text))
            return null;

        if (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number >= min
            && number <= max
        )
            return number;

        throw new BadInputException(
            place,
            FormattableString.Invariant($"The {name} {Quoted.Text(text)} is not a number from {min} to {max}.")
        );
    }

    private static void AddPoints(JsonElement node, List<GeoPoint> points, string place)
    {
        if (node.ValueKind == JsonValueKind.Object)
        {
            AddPoints(Field(node, "coordinates"), points, place);
            AddPoints(Field(node, "geometries"), points, place);
        }
        else if (
            node.ValueKind == JsonValueKind.Array
            && (node.GetArrayLength() == 0 || node[0].ValueKind is JsonValueKind.Array or JsonValueKind.Object)
        )
        {
            foreach (var part in node.EnumerateArray())
                AddPoints(part, points, place);
        }
        else if (node.ValueKind is not (JsonValueKind.Null or JsonValueKind.Undefined))
        {
            double Degrees(int axis) =>
                node.ValueKind == JsonValueKind.Array
                && node.GetArrayLength() > axis
                && double.TryParse(Text(node[axis]), NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees)
                    ? degrees
                    : double.NaN;
            points.Add(
                new GeoPoint(Degrees(1), Degrees(0)) is { IsOnEarth: true } point
                    ? point
                    : throw new BadInputException(
                        place,
                        $"{Quoted.Text(node.GetRawText())} is not [longitude, latitude] in degrees. Export the file in WGS 84 (EPSG:4326)."
                    )
            );
        }
    }
}
