using Wayfare.Contracts;

namespace Wayfare.Tours.Sights;

/// <summary>
/// What a file says of a sight. Defaults are applied only when a city is loaded, so changing them
/// needs no new upload.
/// </summary>
/// <param name="Fame">
/// Multiplies the category's score, where the sight has none of its own. Null if it has no OpenStreetMap tags.
/// </param>
/// <param name="Price">In major units.</param>
/// <param name="HasFee">It charges, or is of a kind that usually does.</param>
internal sealed record SightFacts(
    string Id,
    string Name,
    Position Position,
    string Category,
    double? Fame = null,
    double? Score = null,
    int? VisitMinutes = null,
    string? OpeningHours = null,
    double? Price = null,
    bool HasFee = false,
    bool? StepFree = null,
    string? Wikidata = null
)
{
    public const int MaxSights = 20_000;
    public const double MaxScore = 1e9;
    public const int MaxVisitMinutes = 24 * 60;
    public const double MaxPrice = 1e7;

    /// <summary>Other names that it goes by, which help to find its duplicates.</summary>
    public IReadOnlyList<string> OtherNames { get; init; } = [];

    public IReadOnlyList<string> MergedIds { get; init; } = [];
}
