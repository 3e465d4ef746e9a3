using System.Globalization;
using System.Text.RegularExpressions;
using Wayfare.Contracts;

namespace Wayfare.Tours.Sights;

/// <summary>Makes a sight from OpenStreetMap tags.</summary>
internal static partial class SightTags
{
    private const int MaxLanguages = 10;

    private static readonly string[] OtherNameKeys = ["alt_name", "loc_name", "short_name", "official_name"];

    [GeneratedRegex(
        @"(?<![0-9.,])[0-9]{1,6}([.,][0-9]{1,2})?(?![0-9])",
        RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex Amount { get; }

    /// <param name="category">In place of the one that the tags mean.</param>
    public static SightFacts Read(
        string id,
        string name,
        Position position,
        IReadOnlyDictionary<string, string> tags,
        string? category = null
    )
    {
        var tagged = Categories.Of(tags);
        var fee = tags.GetValueOrDefault("fee")?.ToLowerInvariant();
        return new SightFacts(
            id,
            Tidy(name),
            position,
            category is null ? tagged ?? Categories.Other : Categories.Normalise(category)
        )
        {
            Fame = tagged is null ? null : FameOf(tags, tagged),
            OpeningHours =
                tags.GetValueOrDefault("opening_hours") is { } hours && !string.IsNullOrWhiteSpace(hours)
                    ? hours.Trim()
                    : null,
            Price = Amount.Match(tags.GetValueOrDefault("charge", "")) is { Success: true } charge
                ? double.Parse(charge.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                : null,
            HasFee = fee is null ? tagged is "museum" or "zoo" : fee is not ("no" or "false" or "donation"),
            StepFree = tags.GetValueOrDefault("wheelchair")?.ToLowerInvariant() switch
            {
                "yes" or "true" or "designated" => true,
                "no" or "false" => false,
                _ => null,
            },
            Wikidata = tags.GetValueOrDefault("wikidata"),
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
        var languages = Math.Min(
            MaxLanguages,
            tags.Keys.Count(key => key.StartsWith("name:", StringComparison.Ordinal) && key.Length <= 8)
        );
        var hasArticle = tags.ContainsKey("wikipedia");
        var hasItem = tags.ContainsKey("wikidata");
        var evidence =
            (hasArticle ? 0.6 : 0)
            + (hasItem ? 0.4 : 0)
            + (0.35 * languages)
            + (tags.GetValueOrDefault("heritage") == "1" ? 2 : 0)
            + (tags.GetValueOrDefault("building") == "cathedral" ? 1.5 : 0);
        var isAttraction =
            tags.GetValueOrDefault("tourism") == "attraction" && (category != "attraction" || hasArticle || hasItem);
        return (0.4 + evidence) * (isAttraction ? 1.5 : 1);
    }

    private static string Tidy(string name) =>
        string.Join(
            ' ',
            string.Concat(name.Select(letter => char.IsControl(letter) || letter >= '\ufffe' ? ' ' : letter))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );
}
