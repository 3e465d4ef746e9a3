using Wayfare.Contracts;

namespace Wayfare.Tours.Sights;

/// <summary>
/// The categories that OpenStreetMap tags map to, and what each gives a sight whose own data is silent.
/// </summary>
internal static class Categories
{
    public const string Other = "other";

    public const string Restaurant = "restaurant";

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
        ["bridge"] = new(9, 15, Outdoors, 0),
        ["street"] = new(8, 20, Outdoors, 0),
        ["quarter"] = new(9, 30, Outdoors, 0),
        ["beach"] = new(16, 45, "07:00-21:00", 500),
        ["theatre"] = new(4, 10, Outdoors, 0),
        ["memorial"] = new(2.5, 5, Outdoors, 0),
        ["fountain"] = new(2.5, 5, Outdoors, 0),
        ["artwork"] = new(2, 5, Outdoors, 0),
        [Other] = new(10, 30, "08:00-20:00", 0),
    };

    /// <summary>What is mapped with a name, but is visited only by those who ask for it.</summary>
    private static readonly Dictionary<string, CategoryDefaults> OnRequest = new()
    {
        [Restaurant] = new(10, 60, "11:30-22:00", 0),
        ["pool"] = new(10, 90, "10:00-19:00", 500),
        ["playground"] = new(10, 30, "08:00-20:00", 0),
        ["ride"] = new(8, 15, "11:00-20:00", 500),
    };

    public static bool IsOnRequest(string? category) => category is not null && OnRequest.ContainsKey(category);

    public static bool IsOutdoors(string category) =>
        category is "viewpoint" || Standard.GetValueOrDefault(category)?.OpeningHours == Outdoors;

    /// <summary>Whether a sight of this kind that states no fee can be taken to have none.</summary>
    public static bool IsFreeByNature(string category) =>
        IsOutdoors(category) || category is "park" or "church" or "market" or "beach" or "playground" or Restaurant;

    public static bool ServesMeals(string category) => category is Restaurant or "food" or "eat" or "biergarten";

    public static bool IsRide(IReadOnlyDictionary<string, string> tags) =>
        tags.GetValueOrDefault("attraction")
            is "amusement_ride"
                or "animal"
                or "big_wheel"
                or "bumper_car"
                or "carousel"
                or "dark_ride"
                or "drop_tower"
                or "kiddie_ride"
                or "log_flume"
                or "river_rafting"
                or "roller_coaster"
                or "swing_carousel"
                or "train"
                or "water_slide";

    public static int TranslationsIn(IReadOnlyDictionary<string, string> tags) =>
        tags.Keys.Count(key => key.StartsWith("name:", StringComparison.Ordinal) && key.Length <= 8);

    public static string Normalise(string category) => category.Trim().ToLowerInvariant();

    /// <summary>
    /// The city's own defaults over the standard ones, whose prices are in euro cents. Every field is set.
    /// </summary>
    public static CategoryDefaults DefaultsOf(string category, IReadOnlyDictionary<string, CategoryDefaults>? own)
    {
        var standard = Standard.GetValueOrDefault(category) ?? OnRequest.GetValueOrDefault(category, Standard[Other]);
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
        if (RecreationOf(tags) is { } recreation)
            return recreation;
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

        if (OutdoorPlaceOf(tags) is { } outdoorPlace)
            return outdoorPlace;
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
        return amenity is "restaurant" or "biergarten" or "food_court" ? Restaurant : null;
    }

    /// <summary>These are often tagged as attractions or parks too.</summary>
    private static string? RecreationOf(IReadOnlyDictionary<string, string> tags)
    {
        var leisure = tags.GetValueOrDefault("leisure");
        if (leisure is "playground")
            return "playground";
        var isPool =
            leisure is "swimming_pool" or "water_park"
            || tags.GetValueOrDefault("amenity") is "swimming_pool" or "public_bath"
            || tags.GetValueOrDefault("sport") is "swimming";
        return isPool && !tags.ContainsKey("natural") && tags.GetValueOrDefault("tourism") is not "museum"
            ? "pool"
            : null;
    }

    /// <summary>
    /// Most bridges, streets and quarters that have an article are of local interest only, so it takes more.
    /// </summary>
    private static string? OutdoorPlaceOf(IReadOnlyDictionary<string, string> tags)
    {
        if (tags.GetValueOrDefault("natural") is "beach" || tags.GetValueOrDefault("leisure") is "beach_resort")
            return "beach";
        var highway = tags.GetValueOrDefault("highway");
        if (tags.ContainsKey("railway") || highway is "motorway" or "trunk" or "bus_stop" or "platform")
            return null;
        var isKnown = tags.ContainsKey("wikidata") || tags.ContainsKey("wikipedia");
        var isHistoric = tags.GetValueOrDefault("historic") is not (null or "no");
        bool IsFamous(int translations) =>
            tags.GetValueOrDefault("tourism") is "attraction"
            || (isKnown && (isHistoric || TranslationsIn(tags) >= translations));

        var isBridge = highway is not null && tags.GetValueOrDefault("bridge") is not (null or "no");
        if (isBridge || tags.GetValueOrDefault("man_made") is "bridge")
            return isHistoric || IsFamous(translations: 3) ? "bridge" : null;
        if (highway is not null)
            return IsFamous(translations: 5) || (highway is "pedestrian" && IsFamous(translations: 3))
                ? "street"
                : null;
        return tags.GetValueOrDefault("place") switch
        {
            "quarter" or "neighbourhood" when IsFamous(translations: 4) => "quarter",
            "suburb" when IsFamous(translations: 8) => "quarter",
            _ => null,
        };
    }
}
