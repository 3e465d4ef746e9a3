using Wayfare.Contracts;

namespace Wayfare.Tours.Sights;

/// <summary>
/// The categories that OpenStreetMap tags map to, and what each gives a sight whose own data is silent.
/// </summary>
internal static class Categories
{
    public const string Other = "other";

    private const string Outdoors = "24/7";

    private static readonly Dictionary<string, CategoryDefaults> Standard = new()
    {
        ["zoo"] = new(60, 150, "09:00-17:00", 2000),
        ["castle"] = new(36, 60, "10:00-17:00", 1000),
        ["museum"] = new(36, 75, "10:00-17:00", 1000),
        ["market"] = new(22, 40, "Mo-Sa 08:00-18:00", 0),
        ["park"] = new(14, 30, "07:00-21:00", 500),
        ["church"] = new(9, 20, "09:00-18:00", 500),
        ["viewpoint"] = new(10, 15, "08:00-20:00", 500),
        ["square"] = new(9, 15, Outdoors, 0),
        ["gallery"] = new(10, 30, "11:00-18:00", 500),
        ["attraction"] = new(8, 15, "09:00-20:00", 1000),
        ["landmark"] = new(5, 10, Outdoors, 500),
        ["theatre"] = new(4, 10, Outdoors, 0),
        ["memorial"] = new(2.5, 5, Outdoors, 0),
        ["fountain"] = new(2.5, 5, Outdoors, 0),
        ["artwork"] = new(2, 5, Outdoors, 0),
        [Other] = new(10, 30, "08:00-20:00", 0),
    };

    public static string Normalise(string category) => category.Trim().ToLowerInvariant();

    /// <summary>The city's own defaults over the standard ones. Every field is set.</summary>
    public static CategoryDefaults DefaultsOf(string category, IReadOnlyDictionary<string, CategoryDefaults>? own)
    {
        var standard = Standard.GetValueOrDefault(category, Standard[Other]);
        var given = own?.GetValueOrDefault(category);
        return new(
            given?.Score ?? standard.Score,
            given?.VisitMinutes ?? standard.VisitMinutes,
            given?.OpeningHours ?? standard.OpeningHours,
            given?.Price ?? standard.Price
        );
    }

    /// <summary>The category that these tags mean; null if they are not a sight's.</summary>
    public static string? Of(IReadOnlyDictionary<string, string> tags)
    {
        var tourism = tags.GetValueOrDefault("tourism");
        var historic = tags.GetValueOrDefault("historic");
        var amenity = tags.GetValueOrDefault("amenity");
        var building = tags.GetValueOrDefault("building");
        var isKnown = tags.ContainsKey("wikidata") || tags.ContainsKey("wikipedia");
        if (tourism is "zoo" or "aquarium" or "theme_park")
            return "zoo";

        if (tourism is "gallery" || (amenity is "arts_centre" && tourism is not null))
            return "gallery";

        if (tourism is "museum" || amenity is "planetarium")
            return "museum";

        if (
            (historic is "castle" or "palace" or "fort" || building is "palace" or "castle")
            && (tourism is not null || tags.ContainsKey("opening_hours") || tags.ContainsKey("name:en"))
        )
            return "castle";

        if (amenity is "place_of_worship" || building is "cathedral")
            return "church";

        if (amenity is "marketplace")
            return "market";

        if (tourism is "viewpoint")
            return "viewpoint";

        if (tags.GetValueOrDefault("leisure") is "park" or "garden")
            return "park";

        if (amenity is "fountain")
            return "fountain";

        if (historic is "memorial" or "wayside_cross" or "wayside_shrine" or "boundary_stone" or "milestone" or "tomb")
            return "memorial";

        if (tourism is "artwork")
            return "artwork";

        if (
            tags.GetValueOrDefault("place") is "square"
            || (tags.GetValueOrDefault("highway") is "pedestrian" && tourism is "attraction")
        )
            return "square";

        if (tourism is "attraction")
            return "attraction";

        if (amenity is "theatre")
            return "theatre";

        if (
            (
                historic is not (null or "no")
                && !tags.ContainsKey("highway")
                && !tags.ContainsKey("railway")
                && !tags.ContainsKey("boundary")
            ) || (isKnown && (amenity is "townhall" || tags.GetValueOrDefault("man_made") is "tower" or "lighthouse"))
        )
            return "landmark";

        return null;
    }
}
