using NodaTime;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Tours.Engine.Hours;
using Wayfare.Tours.Sights;

namespace Wayfare.Tours.Domain;

internal static class CitySettingsValidator
{
    private const int MaxCategories = 200;

    /// <summary>The settings in their stored spelling, with the currency filled in.</summary>
    public static CitySettings Normalise(CitySettings settings)
    {
        var country = Country(settings.Country, "country");
        Check.Text(settings.Name, "name");
        Check.That(
            settings.Currency is null || (settings.Currency.Length == 3 && settings.Currency.All(char.IsAsciiLetter)),
            "currency",
            "must be a three-letter code such as EUR."
        );
        Check.Count(settings.Categories, "categories", 0, MaxCategories);
        var categories = new Dictionary<string, CategoryDefaults>();
        foreach (var (category, defaults) in settings.Categories ?? categories)
        {
            var field = $"categories.{Check.Shorten(category)}";
            Check.That(defaults is not null, field, "must not be null.");
            Check.Range(defaults.Score, $"{field}.score", 0, SightFacts.MaxScore);
            Check.Range(defaults.VisitMinutes, $"{field}.visitMinutes", 0, SightFacts.MaxVisitMinutes);
            Check.Range(defaults.Price, $"{field}.price", 0, 1e9);
            if (defaults.OpeningHours is { } hours && !OpeningHours.TryParse(hours, out _, out var error))
                throw new BadInputException($"{field}.openingHours", error);
            categories[Categories.Normalise(category)] = defaults;
        }

        return new CitySettings(
            Zone(settings.TimeZone, "timeZone").Id,
            country,
            settings.Name,
            settings.Currency?.ToUpperInvariant() ?? Currencies.Of(country[..2]),
            categories
        );
    }

    public static DateTimeZone Zone(string name, string field) =>
        DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id => id.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            is { } known
            ? DateTimeZoneProviders.Tzdb[known]
            : throw new BadInputException(
                field,
                $"{Quoted.Text(name)} is not an IANA time zone such as Europe/Berlin."
            );

    public static string Country(string code, string field)
    {
        var parts = code.Trim().ToUpperInvariant().Split('-');
        parts[0] = parts[0] == "UK" ? "GB" : parts[0];
        var isCountry = NodaTime.TimeZones.TzdbDateTimeZoneSource.Default.ZoneLocations!.Any(location =>
            location.CountryCode == parts[0]
        );
        Check.That(
            isCountry && parts is [_] or [_, { Length: >= 1 and <= 3 }] && parts[^1].All(char.IsAsciiLetterOrDigit),
            field,
            $"{Quoted.Text(code)} is not an ISO 3166 code such as DE or DE-BY."
        );
        return string.Join('-', parts);
    }
}
