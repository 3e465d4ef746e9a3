using System.Globalization;
using System.Text.RegularExpressions;

namespace Wayfare.Tours.Sights;

/// <summary>Finds in a sight's name and tags the reason why the public cannot visit it.</summary>
internal static partial class Closures
{
    [GeneratedRegex(
        @"([(\[]|\s[-–]\s)\s*((permanently|temporarily|now|dauerhaft|vorübergehend) )?(closed( down| permanently)?|demolished|geschlossen|abgerissen|fermée?|chius[oa]|cerrad[oa]|fechad[oa]|gesloten|lukket|stängt|suljettu)(,? (in |since |seit )?\d{4}| for \w+)?\s*([)\]]|$)",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex ClosedInName { get; }

    /// <returns>A sentence, or null if it is open; and the first date to which it applies, or null for all.</returns>
    public static (string? Why, DateOnly? From) Of(string name, IReadOnlyDictionary<string, string> tags)
    {
        string? Tag(string key) => tags.GetValueOrDefault(key)?.ToLowerInvariant();

        if ((Tag("foot") ?? Tag("access")) is "private" or "no" or "military" or "members" or "residents")
            return ("It is not open to the public.", null);
        if (ClosedInName.IsMatch(name))
            return ("Its name says that it has closed.", null);

        // People come to see a ruin or a memorial because its use has ended.
        if (Tag("historic") is "ruins" or "archaeological_site" or "memorial" or "tomb" || Tag("ruins") is "yes")
            return (null, null);
        var hasLostItsUse =
            (
                tags.ContainsKey("disused:tourism")
                || tags.ContainsKey("abandoned:tourism")
                || tags.ContainsKey("was:tourism")
            ) && !tags.ContainsKey("tourism");
        if (
            hasLostItsUse
            || tags.Keys.Any(key =>
                key is "disused" or "abandoned" or "demolished" or "closed" && Tag(key) is "yes" or "true"
            )
        )
            return ("It is no longer in use.", null);
        return DayAfter(Tag("end_date")) is { } from
            ? ($"It ends or has ended ({Tag("end_date")}).", from)
            : (null, null);
    }

    /// <summary>A year or a month alone may mean any of its days, so it counts from the first.</summary>
    private static DateOnly? DayAfter(string? end)
    {
        if (DateOnly.TryParseExact(end, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
            return day == DateOnly.MaxValue ? null : day.AddDays(1);
        var isVague = DateOnly.TryParseExact(
            end?.TrimStart('~'),
            ["yyyy-MM", "yyyy"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out day
        );
        return isVague ? day : null;
    }
}
