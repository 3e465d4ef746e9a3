using Wayfare.Contracts;
using Wayfare.Geo;
using Wayfare.Geo.Osm;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Tours.Engine.Hours;

namespace Wayfare.Tours.Sights;

/// <summary>
/// The sights of a GeoJSON file, a table, a workbook or an OpenStreetMap extract, with duplicates merged.
/// </summary>
internal sealed record SightFile(IReadOnlyList<SightFacts> Sights, SightImport Summary)
{
    private const int MaxFeatures = 200_000;

    /// <param name="extract">The bytes as an extract, if they have been read already.</param>
    public static SightFile Read(string name, byte[] bytes, OsmExtract? extract = null)
    {
        var features = ReadFeatures(name, bytes, extract).Take(MaxFeatures + 1).ToList();
        var named = features.OfType<SightFacts>().Where(sight => sight.Name.Length > 0).ToList();
        Check.That(
            features.Count <= MaxFeatures && named.Count <= SightFacts.MaxSights,
            name,
            "The file has more than the limit of 20,000 sights, or of 200,000 features."
        );
        Check.That(named.Count > 0, name, "The file holds no sight with a name and a position.");
        if (
            named.Find(sight =>
                sight.Id.Length > Check.MaxIdLength
                || sight.Name.Length > 500
                || sight.Category.Length > 100
                || sight.OpeningHours?.Length > 5 * OpeningHours.MaxLength
            ) is
            { } wordy
        )
            throw new BadInputException(
                $"{name}, sight {Quoted.Text(wordy.Id)}",
                "An id has at most 200 characters, a name 500, a category 100 and opening hours 10,000."
            );
        var sights = Duplicates.Merge(name, named);
        var unreadable = sights
            .Where(sight => sight.OpeningHours is not null)
            .Select(sight =>
                OpeningHours.TryParse(sight.OpeningHours!, out _, out var error)
                    ? null
                    : new UnreadableHours(sight.Id, sight.Name, sight.OpeningHours!, error)
            );
        return new SightFile(
            sights,
            new SightImport(
                sights.Count,
                named.Count - sights.Count,
                features.Count - named.Count,
                [.. unreadable.OfType<UnreadableHours>()]
            )
        );
    }

    public static OsmExtract ReadExtract(string name, byte[] bytes)
    {
        try
        {
            return OsmExtract.Read(bytes);
        }
        catch (InvalidDataException error)
        {
            throw new BadInputException(name, error.Message);
        }
    }

    /// <summary>
    /// The middle of the bounding box, which does not lean towards the more detailed side of an outline.
    /// </summary>
    public static Position Middle(IReadOnlyList<GeoPoint> points) =>
        points is [var only]
            ? new(only.Lat, only.Lon)
            : new(
                Math.Round((points.Min(point => point.Lat) + points.Max(point => point.Lat)) / 2, 7),
                Math.Round((points.Min(point => point.Lon) + points.Max(point => point.Lon)) / 2, 7)
            );

    private static IEnumerable<SightFacts?> FromOsm(OsmExtract extract) =>
        extract
            .Features(tags => Categories.Of(tags) is not null && !tags.ContainsKey("route"))
            .Select(feature => SightTags.Read(feature.Id, feature.Tags["name"], Middle(feature.Points), feature.Tags));

    /// <summary>Looks past byte-order marks, the zeros of wide encodings, and a code fence.</summary>
    private static bool StartsAsJson(byte[] bytes)
    {
        var start = string.Concat(
            bytes.Take(4096).Where(value => value is > 0x20 and < 0x80).Select(value => (char)value)
        );
        return JsonInput.LooksLikeJson(start);
    }

    private static IEnumerable<SightFacts?> ReadFeatures(string name, byte[] bytes, OsmExtract? extract)
    {
        if (OsmExtract.Recognises(bytes))
            return FromOsm(extract ?? ReadExtract(name, bytes));

        var file = InputFile.Of(name, bytes);
        return StartsAsJson(bytes) ? GeoJsonSights.Read(file) : TableSights.Read(file);
    }
}
