using Wayfare.Contracts;
using Wayfare.Geo.Osm;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Tours.Engine.Hours;

namespace Wayfare.Tours.Sights;

/// <summary>The sights of a file in any of the formats that are read, with duplicates merged.</summary>
internal sealed record SightFile(IReadOnlyList<SightFacts> Sights, SightImport Summary)
{
    private const int MaxFeatures = 200_000;
    private const int MaxListedDrops = 200;

    /// <param name="extract">The bytes as an extract, if they have been read already.</param>
    public static SightFile Read(string name, byte[] bytes, OsmExtract? extract = null)
    {
        var entries = (extract is null ? ReadEntries(name, bytes) : FromOsm(extract)).Take(MaxFeatures + 1).ToList();
        var named = entries
            .Select(entry => entry.Sight)
            .OfType<SightFacts>()
            .Where(sight => sight.Name.Length > 0)
            .ToList();
        Check.That(
            entries.Count <= MaxFeatures && named.Count(sight => !sight.IsOnRequest) <= SightFacts.MaxSights,
            name,
            "The file has more than the limit of 20,000 sights, or of 200,000 features."
        );
        Check.That(named.Count > 0, name, "The file holds no sight with a name and a position.");
        CheckLengths(name, named);

        // Restaurants and the like take only the room that sights leave.
        named = [.. named.OrderBy(sight => sight.IsOnRequest).Take(SightFacts.MaxSights)];
        var sights = Duplicates.Merge(name, Enclosures.Absorb(WithNamesakesApart(named)));
        var dropped = entries
            .Select(entry => entry.Dropped)
            .OfType<DroppedEntry>()
            .OrderBy(entry => entry.Name is null);
        var summary = new SightImport(
            sights.Count,
            named.Count - sights.Count,
            entries.Count - named.Count,
            UnreadableHoursOf(sights)
        )
        {
            DroppedEntries = [.. dropped.Take(MaxListedDrops)],
        };
        return new SightFile(sights.ConvertAll(sight => sight with { Grounds = null }), summary);
    }

    /// <summary>Reads PBF, OSM XML or an answer of Overpass, gzipped or not.</summary>
    public static OsmExtract ReadExtract(string name, byte[] bytes)
    {
        var content = Packing.Unpack(name, bytes);
        if (!OsmExtract.Recognises(content) && JsonInput.LooksLikeJson(StartOf(content)))
        {
            using var document = JsonInput.Parse(InputFile.Of(name, content));
            if (OverpassJson.Recognises(document.RootElement))
                content = OverpassJson.ToXml(name, document.RootElement);
        }
        try
        {
            return OsmExtract.Read(content);
        }
        catch (InvalidDataException error)
        {
            throw new BadInputException(name, error.Message);
        }
    }

    private static void CheckLengths(string name, List<SightFacts> sights)
    {
        var wordy = sights.Find(sight =>
            sight.Id.Length > Check.MaxIdLength
            || sight.Name.Length > 500
            || sight.Category.Length > 100
            || sight.OpeningHours?.Length > 5 * OpeningHours.MaxLength
        );
        if (wordy is not null)
            throw new BadInputException(
                $"{name}, sight {Quoted.Text(wordy.Id)}",
                "An id has at most 200 characters, a name 500, a category 100 and opening hours 10,000."
            );
    }

    /// <summary>Where names serve as ids, a second "Town Hall" gets a number.</summary>
    private static List<SightFacts> WithNamesakesApart(List<SightFacts> sights)
    {
        var seen = new Dictionary<string, int>();
        return sights.ConvertAll(sight =>
        {
            var count = seen.GetValueOrDefault(sight.Id) + 1;
            seen[sight.Id] = count;
            return count > 1 && sight.Id == sight.Name
                ? sight with
                {
                    Id = FormattableString.Invariant($"{sight.Id} ({count})"),
                }
                : sight;
        });
    }

    /// <summary>A restaurant with such hours is only not suggested, which is not worth a line.</summary>
    private static List<UnreadableHours> UnreadableHoursOf(List<SightFacts> sights) =>
        [
            .. sights
                .Where(sight => sight is { OpeningHours: not null, IsOnRequest: false })
                .Select(sight =>
                    OpeningHours.TryParse(sight.OpeningHours!, out _, out var error)
                        ? null
                        : new UnreadableHours(sight.Id, sight.Name, sight.OpeningHours!, error)
                )
                .OfType<UnreadableHours>(),
        ];

    private static IEnumerable<SightEntry> FromOsm(OsmExtract extract) =>
        extract
            .Shapes(tags => Categories.Of(tags) is not null && !tags.ContainsKey("route"))
            .Select(
                SightEntry (shape) =>
                {
                    var grounds = new SightGrounds(shape.Lines);
                    return SightTags.Read(shape.Id, shape.Tags["name"], grounds, shape.Tags) with
                    {
                        Position = grounds.WayIn(shape.Entrances),
                    };
                }
            );

    /// <summary>Looks past byte-order marks and the zeros of wide encodings.</summary>
    private static string StartOf(byte[] bytes) =>
        string.Concat(bytes.Take(1 << 16).Where(value => value is > 0x20 and < 0x80).Select(value => (char)value));

    private static IEnumerable<SightEntry> ReadEntries(string name, byte[] packed)
    {
        var bytes = Packing.Unpack(name, packed);
        if (
            OsmExtract.Recognises(bytes)
            && !StartOf(bytes[..Math.Min(bytes.Length, 2048)]).Contains("<gpx", StringComparison.Ordinal)
        )
            return FromOsm(ReadExtract(name, bytes));
        var file = InputFile.Of(name, bytes);
        var start = StartOf(bytes);
        if (
            start.StartsWith('<') && !start.StartsWith("<!--", StringComparison.Ordinal)
            || start.Contains("<kml", StringComparison.Ordinal)
        )
            return XmlSights.Read(file, file.ReadText());
        var isJson =
            JsonInput.LooksLikeJson(start)
            && !start.StartsWith("{{", StringComparison.Ordinal)
            && !start.StartsWith("[[", StringComparison.Ordinal);
        if (isJson)
            return FromJson(file);
        var isListingTable = start
            .Replace("\"", "", StringComparison.Ordinal)
            .StartsWith("article", StringComparison.OrdinalIgnoreCase);
        return !isListingTable && WikivoyageSights.Recognises(start)
            ? WikivoyageSights.Read(file, file.ReadText())
            : TableSights.Read(file);
    }

    private static IEnumerable<SightEntry> FromJson(InputFile file)
    {
        using var document = JsonInput.Parse(file);
        var root = document.RootElement;
        var entries = OverpassJson.Recognises(root)
            ? FromOsm(ReadExtract(file.Name, OverpassJson.ToXml(file.Name, root)))
            : GeoJsonSights.Read(file.Name, root);
        foreach (var entry in entries)
            yield return entry;
    }
}
