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

    /// <summary>Its name by language code, in lower case.</summary>
    public IReadOnlyDictionary<string, string>? Names { get; init; }

    public string? Website { get; init; }

    /// <summary>The fee in words. It is read when a city is loaded, since only then is the currency known.</summary>
    public string? Charge { get; init; }

    /// <summary>The names of the sights inside it.</summary>
    public IReadOnlyList<string>? Includes { get; init; }

    /// <summary>Why it cannot be visited, as a sentence.</summary>
    public string? Closed { get; init; }

    /// <summary>The first date to which <see cref="Closed"/> applies; null for all.</summary>
    public DateOnly? ClosedFrom { get; init; }

    public bool IsOnRequest { get; init; }

    /// <summary>The credit that its source asks for, if its tags do not show the source.</summary>
    public string? Credit { get; init; }

    /// <summary>Needed only while its file is read.</summary>
    internal SightGrounds? Grounds { get; init; }
}
