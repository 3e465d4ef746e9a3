namespace Wayfare.Contracts;

/// <summary>Creates a city, or changes its settings.</summary>
/// <param name="TimeZone">An IANA name, such as <c>Europe/Berlin</c>.</param>
/// <param name="Country">An ISO 3166 code, such as <c>DE</c> or <c>DE-BY</c>. It decides the public holidays.</param>
/// <param name="Currency">Of the sights' prices. The default follows the country.</param>
/// <param name="Categories">Replaces the defaults of these categories.</param>
/// <param name="Name">For titles.</param>
[AcceptsFieldsOf(typeof(City))]
public sealed record CitySettings(
    string TimeZone,
    string Country,
    string? Name = null,
    string? Currency = null,
    IReadOnlyDictionary<string, CategoryDefaults>? Categories = null
);

/// <summary>What a sight of a category gets where its own data is silent.</summary>
/// <param name="Price">In minor units, for sights that charge a fee of unknown size.</param>
/// <param name="Score">How much a visit is worth, before the sight's fame is counted.</param>
/// <param name="VisitMinutes">How long a visit takes at a normal pace.</param>
/// <param name="OpeningHours">In the syntax of OpenStreetMap's <c>opening_hours</c>.</param>
public sealed record CategoryDefaults(
    double? Score = null,
    int? VisitMinutes = null,
    string? OpeningHours = null,
    int? Price = null
);

/// <summary>A place with sights to plan in.</summary>
/// <param name="Version">Rises with every upload.</param>
/// <param name="Centre">The middle of the sights, if there are any.</param>
/// <param name="Id">Chosen by the operator.</param>
/// <param name="TimeZone">An IANA name, such as <c>Europe/Berlin</c>.</param>
/// <param name="Country">An ISO 3166 code, which decides the public holidays.</param>
/// <param name="Name">For titles.</param>
/// <param name="Currency">Of the sights' prices.</param>
/// <param name="Categories">The city's own defaults for categories.</param>
/// <param name="SightCount">How many sights are loaded.</param>
/// <param name="StreetCount">How many streets are loaded.</param>
/// <param name="TravelTimeCount">How many of its own travel times are loaded.</param>
public sealed record City(
    string Id,
    long Version,
    string TimeZone,
    string Country,
    string? Name,
    string Currency,
    IReadOnlyDictionary<string, CategoryDefaults> Categories,
    int SightCount,
    int StreetCount,
    int TravelTimeCount,
    Position? Centre
);

/// <summary>Something to visit.</summary>
/// <param name="HoursAssumed">The sight states no hours, so these are its category's.</param>
/// <param name="HoursError">Why the hours cannot be read. Such a sight is planned only with a timed ticket.</param>
/// <param name="MergedIds">The ids of its duplicates, which requests may use too.</param>
/// <param name="Id">From the file that it came in.</param>
/// <param name="Name">As a traveller reads it.</param>
/// <param name="Position">Where it is.</param>
/// <param name="Category">Such as <c>museum</c> or <c>park</c>.</param>
/// <param name="Score">How much a visit is worth.</param>
/// <param name="VisitMinutes">How long a visit takes at a normal pace.</param>
/// <param name="OpeningHours">In the syntax of OpenStreetMap's <c>opening_hours</c>.</param>
/// <param name="Price">The entry fee.</param>
/// <param name="PriceAssumed">It charges a fee of unknown size, so this is its category's.</param>
/// <param name="StepFree">Null if it is not known.</param>
public sealed record Sight(
    string Id,
    string Name,
    Position Position,
    string Category,
    double Score,
    int VisitMinutes,
    string OpeningHours,
    bool HoursAssumed,
    string? HoursError,
    Money Price,
    bool PriceAssumed,
    bool? StepFree,
    IReadOnlyList<string> MergedIds
);

/// <summary>What an upload of sights gave.</summary>
/// <param name="Merged">Duplicates that became part of another sight.</param>
/// <param name="Dropped">Features without a name or a position.</param>
/// <param name="Sights">How many the city has now.</param>
/// <param name="UnreadableHours">The sights whose opening hours cannot be read.</param>
public sealed record SightImport(int Sights, int Merged, int Dropped, IReadOnlyList<UnreadableHours> UnreadableHours);

/// <summary>Opening hours that cannot be read.</summary>
/// <param name="SightId">The id of the sight.</param>
/// <param name="Name">The sight's name.</param>
/// <param name="Value">The hours as the file has them.</param>
/// <param name="Error">Where and why they cannot be read.</param>
public sealed record UnreadableHours(string SightId, string Name, string Value, string Error);

/// <summary>The time of one trip in one direction, in place of the computed one.</summary>
/// <param name="From">A sight's id, or the <c>fromId</c> or <c>toId</c> of a day.</param>
/// <param name="To">A sight's id, or the <c>fromId</c> or <c>toId</c> of a day.</param>
/// <param name="Minutes">How long the trip takes.</param>
public sealed record TravelTime(string From, string To, double Minutes);
