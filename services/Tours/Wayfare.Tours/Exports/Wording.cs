using Wayfare.Contracts;
using Wayfare.Tours.Sights;

namespace Wayfare.Tours.Exports;

/// <summary>How the parts of a plan are put in words, on the page and in a terminal alike.</summary>
internal static class Wording
{
    public static string Of(TourLunch lunch) => lunch.Name is null ? "Lunch" : $"Lunch at {lunch.Name}";

    /// <summary>Empty for a leg without a ferry.</summary>
    public static string FerryOf(TourLeg leg) =>
        leg.Ferry switch
        {
            null => "",
            { Names.Count: 0 } => ", by ferry",
            _ => $", by ferry ({string.Join(", ", leg.Ferry.Names)})",
        };

    /// <summary>Null for a visit that is known to be free.</summary>
    public static string? PriceOf(TourVisit visit)
    {
        var price = Currencies.Text(visit.Price);
        if (visit.PriceAssumed != true)
            return visit.Price.Amount > 0 ? price : null;
        if (visit.Details?.Fee is { } fee)
            return $"fee \"{fee}\", counted as {price} (a guess)";
        return visit.Price.Amount > 0 ? $"{price} (a guess)" : "fee not known";
    }

    /// <summary>The name on its signs if it is shown in translation, or else its English one.</summary>
    public static string? OtherNameOf(TourVisit visit) => visit.Details?.LocalName ?? visit.Details?.EnglishName;
}
