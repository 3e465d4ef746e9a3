using Wayfare.Contracts;
using Wayfare.Tours.Engine.Hours;
using Wayfare.Tours.Sights;
using Wayfare.Tours.Travel;

namespace Wayfare.Tours.Domain;

/// <summary>
/// Completes what a file says of a sight: an operator's change comes before it, and the category's defaults after.
/// </summary>
internal sealed class SightDefaults(CitySettings settings)
{
    private const double MinorScore = 8;
    private const double FameOfALongVisit = 3.5;

    /// <summary>For a sight that charges, of a category that as a rule does not.</summary>
    private const int LeastGuessEuroCents = 500;

    private readonly string currency = settings.Currency!;

    /// <param name="index">Its index among the city's sights; -1 for a traveller's own stop.</param>
    public CitySight Complete(SightFacts given, int index, SightChange? change = null)
    {
        var facts = change is null ? given : Changed(given, change);
        var defaults = Categories.DefaultsOf(facts.Category, settings.Categories);
        var text = facts.OpeningHours ?? defaults.OpeningHours!;
        var hoursAssumed = facts.OpeningHours is null;

        // Hours such as "Mo off" say only when it is closed, so they are laid over the category's.
        var overDefault = $"{defaults.OpeningHours}; {text}";
        if (
            OpeningHours.TryParse(text, out var hours, out var error)
            && hours.NamesOnlyClosingDays
            && OpeningHours.TryParse(overDefault, out var completed, out _)
        )
        {
            text = overDefault;
            hours = completed;
            hoursAssumed = true;
        }

        var score = facts.Score ?? Math.Round(defaults.Score!.Value * (facts.Fame ?? 1), 1);
        var (price, priceAssumed) = PriceOf(facts, defaults);
        var view = new Sight(
            facts.Id,
            facts.Name,
            facts.Position,
            facts.Category,
            score,
            VisitMinutesOf(facts, defaults),
            text,
            hoursAssumed,
            error,
            new Money(price, currency),
            priceAssumed,
            facts.StepFree,
            facts.MergedIds
        )
        {
            Details = DetailsOf(facts, priceAssumed),
            Closed = facts.Closed,
            ClosedFrom = facts.Closed is null ? null : facts.ClosedFrom,
            OnRequest = facts is { IsOnRequest: true, Score: null },
            Change = change,
            Attribution = Credits.Of(facts),
        };
        var isMinor = facts is { Score: null, Fame: not null } && score < MinorScore;
        return new CitySight(view, new Waypoint(facts.Position, facts.Id, index), hours, isMinor)
        {
            Names = facts.Names,
        };
    }

    private static SightDetails? DetailsOf(SightFacts facts, bool priceAssumed)
    {
        var english = facts.Names?.GetValueOrDefault("en");
        var details = new SightDetails(
            EnglishName: english == facts.Name ? null : english,
            Website: facts.Website,
            Wikidata: facts.Wikidata,
            Fee: priceAssumed ? facts.Charge : null,
            Includes: facts.Includes
        );
        return details == new SightDetails() ? null : details;
    }

    private SightFacts Changed(SightFacts facts, SightChange change) =>
        facts with
        {
            Name = change.Name ?? facts.Name,
            Names = change.Name is null ? facts.Names : null,
            Position = change.Position ?? facts.Position,
            Score = change.Score ?? facts.Score,
            VisitMinutes = change.VisitMinutes ?? facts.VisitMinutes,
            OpeningHours = change.OpeningHours ?? facts.OpeningHours,
            Price = (double?)change.Price / Currencies.MinorUnitsPerMajor(currency) ?? facts.Price,
            Closed = change.Closed == false ? null : facts.Closed,
        };

    /// <summary>
    /// A famous sight takes twice its category's standard time, unless the city has set that time itself.
    /// </summary>
    private int VisitMinutesOf(SightFacts facts, CategoryDefaults defaults)
    {
        if (facts.VisitMinutes is { } stated)
            return stated;
        var isCitysOwnDefault = settings.Categories?.GetValueOrDefault(facts.Category)?.VisitMinutes is not null;
        var isLongVisit = facts.Fame >= FameOfALongVisit && !isCitysOwnDefault;
        return defaults.VisitMinutes!.Value * (isLongVisit ? 2 : 1);
    }

    private (long MinorUnits, bool IsAssumed) PriceOf(SightFacts facts, CategoryDefaults defaults)
    {
        if (facts.Price is { } stated)
            return (Currencies.ToMinorUnits(stated, currency), false);
        if (facts.Charge is not null && Fees.Read(facts.Charge, currency) is { } fee)
            return (Currencies.ToMinorUnits(fee.Amount, currency), fee.IsRange);
        // A mapped museum or zoo is without a fee only if its tags say so.
        var isKnownFree =
            Categories.IsFreeByNature(facts.Category) || facts is { Fame: not null, Category: "museum" or "zoo" };
        if (!facts.HasFee && facts.Charge is null)
            return (0, !isKnownFree);
        var own = settings.Categories?.GetValueOrDefault(facts.Category)?.Price;
        return (own ?? Currencies.FromEuroCents(Math.Max(LeastGuessEuroCents, defaults.Price!.Value), currency), true);
    }
}
