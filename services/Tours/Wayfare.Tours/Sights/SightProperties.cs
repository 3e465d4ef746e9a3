using System.Globalization;
using Wayfare.Geo;
using Wayfare.Input;

namespace Wayfare.Tours.Sights;

/// <summary>The named values of a feature or a placemark: Wayfare's own fields, and OpenStreetMap tags.</summary>
internal sealed class SightProperties(string place)
{
    private static readonly Dictionary<string, string> OwnNames = new[]
    {
        "name",
        "opening_hours",
        "score",
        "visitMinutes",
        "category",
        "price",
        "website",
        "url",
        "hyperlink",
        "wikidata",
    }
        .Select(name => KeyValuePair.Create(Column.Key(name), name))
        .Append(KeyValuePair.Create("hours", "opening_hours"))
        .Append(KeyValuePair.Create("entryfee", "price"))
        .ToDictionary();

    private readonly Dictionary<string, string> tags = [];

    public string? this[string name] => tags.GetValueOrDefault(name);

    public void Add(string? name, string? value)
    {
        if (name is { Length: <= 100 } && !string.IsNullOrWhiteSpace(value))
            tags[OwnNames.GetValueOrDefault(Column.Key(name), name)] = value.Trim();
    }

    /// <param name="shortPlace">Its place without the file's name.</param>
    public SightEntry ToEntry(string id, string shortPlace, List<IReadOnlyList<GeoPoint>> lines)
    {
        if (this["name"] is not { } name || lines.Count == 0)
            return SightEntry.Incomplete(shortPlace, this["name"]);
        var sight = SightTags.Read(id, name, new SightGrounds(lines), tags, this["category"]) with
        {
            Score = Number("score", SightFacts.MaxScore),
            VisitMinutes = Number("visitMinutes", SightFacts.MaxVisitMinutes) is { } minutes
                ? (int)Math.Ceiling(minutes)
                : null,
        };
        if (this["price"] is not { } price)
            return sight;
        return Fees.IsPlainNumber(price) && !price.Contains(',', StringComparison.Ordinal)
            ? sight with
            {
                Price = Number("price", SightFacts.MaxPrice),
            }
            : Fees.Stated(sight, price);
    }

    private double? Number(string name, double max)
    {
        if (this[name] is not { } text)
            return null;
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && number >= 0 && number <= max
            ? number
            : throw new BadInputException(
                place,
                FormattableString.Invariant($"The {name} {Quoted.Text(text)} is not a number from 0 to {max}.")
            );
    }
}
