using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Wayfare.Geo;
using Wayfare.Input;

namespace Wayfare.Tours.Sights;

/// <summary>
/// Reads the listings in the source of a Wikivoyage article, such as <c>{{see | name=… | lat=… | long=…}}</c>.
/// </summary>
internal static partial class WikivoyageSights
{
    private const int MaxListingCharacters = 20_000;

    [GeneratedRegex(
        @"\{\{\s*(?<type>see|do|eat|listing|vcard|marker)\s*\|",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex Opening { get; }

    [GeneratedRegex(
        @"\[\[([^\[\]|]{0,200}\|)?|\]\]|'{2,}|<!--[^<>]*-->",
        RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex Markup { get; }

    /// <summary>A template with one value, such as <c>{{EUR|5}}</c>.</summary>
    [GeneratedRegex(
        @"\{\{(?<name>[^{}|]{0,50})\|(?<value>[^{}|]{0,50})\}\}",
        RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex Template { get; }

    public static bool Recognises(string text) => Opening.IsMatch(text);

    /// <summary>Hotels, shops, stations and the like are listed too, and are no sights.</summary>
    public static bool IsWanted(string? type) =>
        type?.ToLowerInvariant()
            is not (
                "sleep"
                or "buy"
                or "drink"
                or "go"
                or "city"
                or "vicinity"
                or "other"
                or "diplomatic-representation"
                or "hotel"
            );

    public static SightFacts AsListing(SightFacts sight, string? type)
    {
        var listing = sight with { Credit = Credits.Wikivoyage };
        var isRestaurant = type?.ToLowerInvariant() is "eat" or "restaurant";
        return isRestaurant
            ? listing with
            {
                Category = Categories.Restaurant,
                IsOnRequest = true,
                Price = 0,
            }
            : listing;
    }

    public static GeoPoint? PointOf(string? lat, string? lon)
    {
        static double Degrees(string? text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees)
                ? degrees
                : double.NaN;

        return new GeoPoint(Degrees(lat), Degrees(lon)) is { IsOnEarth: true } point ? point : null;
    }

    public static IEnumerable<SightEntry> Read(InputFile file, string text)
    {
        var line = 1;
        var counted = 0;
        var match = Opening.Match(text);
        while (match.Success)
        {
            line += text.AsSpan(counted, match.Index - counted).Count('\n');
            counted = match.Index;
            var place = string.Create(CultureInfo.InvariantCulture, $"line {line}");
            var properties = new SightProperties($"{file.Name}, {place}");
            var end = ReadFields(text, match.Index + match.Length, properties);
            if (end < 0)
                throw file.Error(line, "The listing is not closed by }} within the limit of 20,000 characters.");

            var template = match.Groups["type"].Value;
            var type = properties["type"] ?? (template.Length <= 3 ? template : "other");
            match = Opening.Match(text, end);
            if (!IsWanted(type))
                continue;
            var point = PointOf(properties["lat"], properties["long"] ?? properties["lon"]);
            var entry = properties.ToEntry(
                properties["name"] ?? "",
                place,
                point is null ? [] : [new[] { point.Value }]
            );
            yield return entry.Sight is { } sight ? AsListing(sight, type) : entry;
        }
    }

    /// <summary>Bars inside links and inner templates part no fields. Returns where the listing ends, or -1.</summary>
    private static int ReadFields(string text, int start, SightProperties properties)
    {
        var depth = 0;
        var limit = Math.Min(text.Length - 1, start + MaxListingCharacters);
        for (var at = start; at < limit; at++)
        {
            var pair = text.AsSpan(at, 2);
            if (depth == 0 && (pair is "}}" || text[at] == '|'))
            {
                if (text[start..at].Split('=', 2) is [var name, var value])
                    properties.Add(name.Trim().ToLowerInvariant(), Plain(value));
                if (pair is "}}")
                    return at;
                start = at + 1;
            }
            else if (pair is "{{" or "[[" or "}}" or "]]")
            {
                depth = Math.Max(0, depth + (pair is "{{" or "[[" ? 1 : -1));
                at++;
            }
        }
        return -1;
    }

    private static string Plain(string value) =>
        WebUtility.HtmlDecode(Markup.Replace(Template.Replace(value, "${value} ${name}"), ""));
}
