namespace Wayfare.Contracts;

/// <param name="TimeZone">An IANA name, such as <c>Europe/Berlin</c>.</param>
/// <param name="Country">An ISO 3166 code, such as <c>DE</c> or <c>DE-BY</c>. It decides the public holidays.</param>
/// <param name="Currency">Of the sights' prices. The default follows the country.</param>
/// <param name="Categories">Replaces the defaults of these categories.</param>
public sealed record CitySettings(string TimeZone, string Country, string? Name = null, string? Currency = null, IReadOnlyDictionary<string, CategoryDefaults>? Categories = null);

/// <summary>What a sight of a category gets where its own data is silent.</summary>
/// <param name="Price">In minor units, for sights that charge a fee of unknown size.</param>
public sealed record CategoryDefaults(double? Score = null, int? VisitMinutes = null, string? OpeningHours = null, int? Price = null);

/// <param name="Version">Rises with every upload.</param>
/// <param name="Centre">The middle of the sights, if there are any.</param>
public sealed record City(
    string Id, long Version, string TimeZone, string Country, string? Name, string Currency, IReadOnlyDictionary<string, CategoryDefaults> Categories,
    int SightCount, int StreetCount, int TravelTimeCount, Position? Centre);

/// <param name="HoursAssumed">The sight states no hours, so these are its category's.</param>
/// <param name="HoursError">Why the hours cannot be read. Such a sight is planned only with a timed ticket.</param>
/// <param name="MergedIds">The ids of its duplicates, which requests may use too.</param>
public sealed record Sight(
    string Id, string Name, Position Position, string Category, double Score, int VisitMinutes, string OpeningHours, bool HoursAssumed, string? HoursError,
    Money Price, bool PriceAssumed, bool? StepFree, IReadOnlyList<string> MergedIds);

/// <summary>What an upload of sights gave.</summary>
/// <param name="Merged">Duplicates that became part of another sight.</param>
/// <param name="Dropped">Features without a name or a position.</param>
public sealed record SightImport(int Sights, int Merged, int Dropped, IReadOnlyList<UnreadableHours> UnreadableHours);

public sealed record UnreadableHours(string SightId, string Name, string Value, string Error);

/// <summary>The time of one trip in one direction, in place of the computed one.</summary>
/// <param name="From">A sight's id, or the <c>fromId</c> or <c>toId</c> of a day.</param>
public sealed record TravelTime(string From, string To, double Minutes);
