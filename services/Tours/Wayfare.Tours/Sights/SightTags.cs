using System.Net;
using System.Text.RegularExpressions;
using Wayfare.Hosting;

namespace Wayfare.Tours.Sights;

/// <summary>Makes a sight from OpenStreetMap tags.</summary>
internal static partial class SightTags
{
    private const int MaxLanguages = 10;
    private const int MaxNames = 300;

    private static readonly string[] OtherNameKeys = ["alt_name", "loc_name", "short_name", "official_name"];

    private static readonly string[] WebsiteKeys = ["website", "contact:website", "url", "hyperlink", "link"];

    [GeneratedRegex(
        """(https?://|^www\.)[^\s"'<>;]{3,500}""",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex WebAddress { get; }

    [GeneratedRegex(
        "^name:[a-z]{2,3}(-[a-z]{2,4})?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex NameKey { get; }

    /// <param name="category">In place of the one that the tags mean.</param>
    public static SightFacts Read(
        string id,
        string name,
        SightGrounds grounds,
        IReadOnlyDictionary<string, string> tags,
        string? category = null
    )
    {
        var tagged = Categories.Of(tags);
        var fee = tags.GetValueOrDefault("fee")?.ToLowerInvariant();
        var isFree = fee is "no" or "false" or "donation" or "free";
        var charge = tags.GetValueOrDefault("charge")
            ?? (fee?.Any(char.IsDigit) == true && !fee.Contains(':', StringComparison.Ordinal) ? tags["fee"] : null);
        var hasFee = fee is null ? tagged is "museum" or "zoo" || charge is not null : !isFree;
        var (closed, closedFrom) = Closures.Of(name, tags);
        return new SightFacts(
            id,
            Tidy(name),
            grounds.WayIn([]),
            category is null ? tagged ?? Categories.Other : Categories.Normalise(category)
        )
        {
            Fame = tagged is null ? null : FameOf(tags, tagged),
            OpeningHours =
                tags.GetValueOrDefault("opening_hours") is { } hours && !string.IsNullOrWhiteSpace(hours)
                    ? hours.Trim()
                    : null,
            Price = isFree ? 0 : null,
            Charge = charge is null ? null : Check.Shorten(Tidy(charge)),
            HasFee = hasFee,
            Names = NamesIn(tags),
            Website = WebsiteIn(tags),
            Closed = closed,
            ClosedFrom = closedFrom,
            IsOnRequest = category is null && Categories.IsOnRequest(tagged),
            Grounds = grounds with
            {
                IsGated = hasFee || tagged is "zoo" or "museum" || (tagged is "castle" && !isFree) || IsFenced(tags),
                IsRide = tagged == "attraction" && Categories.IsRide(tags),
            },
            StepFree = tags.GetValueOrDefault("wheelchair")?.ToLowerInvariant() switch
            {
                "yes" or "true" or "designated" => true,
                "no" or "false" => false,
                _ => null,
            },
            Wikidata = tags.GetValueOrDefault("wikidata") is { Length: <= 50 } item ? item : null,
            OtherNames =
            [
                .. OtherNameKeys
                    .SelectMany(key =>
                        tags.GetValueOrDefault(key, "").Split(';', StringSplitOptions.RemoveEmptyEntries)
                    )
                    .Take(10),
            ],
        };
    }

    private static bool IsFenced(IReadOnlyDictionary<string, string> tags) =>
        tags.GetValueOrDefault("access") == "customers"
        || (tags.ContainsKey("barrier") && tags.GetValueOrDefault("opening_hours") is not (null or "24/7"));

    private static Dictionary<string, string>? NamesIn(IReadOnlyDictionary<string, string> tags)
    {
        var names = tags.Where(tag => NameKey.IsMatch(tag.Key) && tag.Value.Length is > 0 and <= 500)
            .DistinctBy(tag => tag.Key, StringComparer.OrdinalIgnoreCase)
            .Take(MaxNames)
            .ToDictionary(tag => tag.Key["name:".Length..].ToLowerInvariant(), tag => Tidy(tag.Value));
        return names.Count > 0 ? names : null;
    }

    /// <summary>Only a web address is passed on, so that a link made from it can run nothing.</summary>
    private static string? WebsiteIn(IReadOnlyDictionary<string, string> tags)
    {
        var address = WebsiteKeys
            .Select(key => WebAddress.Match(tags.GetValueOrDefault(key, "")))
            .FirstOrDefault(match => match.Success)
            ?.Value;
        return address?.StartsWith("www.", StringComparison.OrdinalIgnoreCase) == true ? $"https://{address}" : address;
    }

    /// <summary>
    /// What mappers add only to places that people come to see: an article, translations, a heritage listing.
    /// </summary>
    private static double FameOf(IReadOnlyDictionary<string, string> tags, string category)
    {
        if (
            tags.GetValueOrDefault("memorial", tags.GetValueOrDefault("memorial:type", ""))
                is "plaque"
                    or "stolperstein"
                    or "blue_plaque"
            || tags.GetValueOrDefault("access") is "private" or "no"
        )
            return 0.1;
        var languages = Math.Min(MaxLanguages, Categories.TranslationsIn(tags));
        var hasArticle = tags.ContainsKey("wikipedia");
        var hasItem = tags.ContainsKey("wikidata");
        var evidence =
            (hasArticle ? 0.6 : 0)
            + (hasItem ? 0.4 : 0)
            + (0.35 * languages)
            + (tags.GetValueOrDefault("heritage") == "1" ? 2 : 0)
            + (tags.GetValueOrDefault("building") == "cathedral" ? 1.5 : 0)
            + (category == "bridge" && tags.ContainsKey("historic") ? 1 : 0);
        var isAttraction =
            tags.GetValueOrDefault("tourism") == "attraction" && (category != "attraction" || hasArticle || hasItem);
        return (0.4 + evidence) * (isAttraction ? 1.5 : 1);
    }

    private static string Tidy(string name) =>
        string.Join(
            ' ',
            string.Concat(
                    WebUtility
                        .HtmlDecode(name)
                        .Select(letter => char.IsControl(letter) || letter is '\u00a0' or >= '\ufffe' ? ' ' : letter)
                )
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );
}
