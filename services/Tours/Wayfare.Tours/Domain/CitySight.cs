using Wayfare.Contracts;
using Wayfare.Tours.Engine.Hours;
using Wayfare.Tours.Travel;

namespace Wayfare.Tours.Domain;

/// <summary>A sight with its category's defaults applied and its hours read.</summary>
/// <param name="Hours">Null if they cannot be read.</param>
/// <param name="IsMinor">A plaque, a fountain or the like, which nobody scored and little speaks for.</param>
internal sealed record CitySight(Sight View, Waypoint Waypoint, OpeningHours? Hours, bool IsMinor)
{
    /// <summary>By language code, in lower case.</summary>
    public IReadOnlyDictionary<string, string>? Names { get; init; }

    /// <summary>With its name in a language, or in that language's general form, if it has one.</summary>
    public Sight ViewIn(string? language)
    {
        var code = language?.ToLowerInvariant();
        var name = code is null ? null : Names?.GetValueOrDefault(code) ?? Names?.GetValueOrDefault(code.Split('-')[0]);
        if (name is null || name == View.Name)
            return View;
        var details = View.Details ?? new SightDetails();
        return View with
        {
            Name = name,
            Details = details with
            {
                LocalName = View.Name,
                EnglishName = details.EnglishName == name ? null : details.EnglishName,
            },
        };
    }

    /// <summary>Why it is closed on a date whatever its hours say; null if it is not.</summary>
    /// <param name="hasTicket">A ticket is better evidence than a tag, but not than an operator's word.</param>
    public string? WhyClosedOn(DateOnly date, bool hasTicket)
    {
        if (View.Change is { Closed: true } change && !(date < change.ClosedFrom) && !(date > change.ClosedUntil))
            return change.ClosedUntil is { } until
                ? FormattableString.Invariant($"It is closed until {until:yyyy-MM-dd}.")
                : "It is closed until further notice.";
        return hasTicket || date < View.ClosedFrom ? null : View.Closed;
    }
}
