namespace Wayfare.Tours.Sights;

/// <summary>The credits that open data asks for.</summary>
internal static class Credits
{
    public const string OpenStreetMap = "© OpenStreetMap contributors (ODbL)";
    public const string Wikivoyage = "Listings from Wikivoyage (CC BY-SA)";

    /// <summary>A sight is OpenStreetMap's if it has its tags, which give it a fame, or one of its ids.</summary>
    public static string? Of(SightFacts sight)
    {
        var isMapped = sight.Fame is not null || sight.Id.Split('/') is ["node" or "way" or "relation", _];
        return sight.Credit ?? (isMapped ? OpenStreetMap : null);
    }
}
