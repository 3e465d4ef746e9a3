using Wayfare.Contracts;
using Wayfare.Input;
using Wayfare.Tours.Domain;
using Wayfare.Tours.Sights;

namespace Wayfare.Tours.Planning;

/// <summary>Tells the traveller what a plan had to assume.</summary>
internal static class PlanNotes
{
    public static List<string> Of(PlanScope scope, List<TourDay> days)
    {
        var city = scope.City;
        var wishes = scope.Wishes;
        var notes = new List<string>();
        var visits = days.SelectMany(day => day.Visits).ToList();
        var sights = visits.Select(visit => city.Find(visit.SightId)).OfType<CitySight>().ToList();
        var legs = visits.Select(visit => visit.Leg).Concat(days.Select(day => day.LastLeg)).ToList();
        if (scope.HasOwnTravelTimes && !legs.Exists(leg => leg.Source == TravelSource.Given))
            notes.Add(
                "No leg uses the given travel times. Their from and to must be ids of sights, or a day's fromId or toId."
            );
        if (legs.Exists(leg => leg is { Source: TravelSource.StraightLine, Meters: > 0 }))
        {
            notes.Add(
                city.Streets.StreetCount == 0
                    ? "No streets are loaded, so travel times are estimated from straight lines with a detour factor of 1.3."
                    : "Some legs leave the loaded streets; those stretches are straight lines with a detour factor of 1.3."
            );
        }

        var assumed = visits.Count(visit => visit.HoursAssumed);
        if (assumed > 0)
            notes.Add(
                $"The opening hours of {assumed} of the {visits.Count} visits are assumed. Check them before you go."
            );
        var guessed = sights.Count(sight => sight.View.PriceAssumed);
        if (wishes.Budget is not null && guessed > 0)
            notes.Add($"The prices of {guessed} of the {visits.Count} visits are their category's default.");
        notes.AddRange(sights.SelectMany(sight => sight.Hours?.Warnings(city.ContextOf(sight)) ?? []).Distinct());
        if (wishes.Mode == TourMode.StepFree)
            notes.AddRange(
                sights
                    .Where(sight => sight.View.StepFree == false)
                    .Select(sight => $"{sight.View.Name} is a must-see, but is not step-free.")
            );
        notes.AddRange(
            scope
                .Days.Zip(days)
                .Where(pair => pair.First is { HasTime: true, IsCutShort: true } && pair.Second.Back > pair.Second.End)
                .Select(pair =>
                    FormattableString.Invariant(
                        $"On {pair.Second.Date:yyyy-MM-dd} there is no longer time to reach the day's end by {pair.Second.End:HH:mm}."
                    )
                )
        );
        var known = city.Sights.Select(sight => sight.View.Category).ToHashSet();
        var named = (wishes.Interests?.Keys ?? [])
            .Concat(wishes.CategoryCaps?.Keys ?? [])
            .Concat(wishes.CategoryCapsPerDay?.Keys ?? [])
            .Select(Categories.Normalise);
        notes.AddRange(
            named
                .Distinct()
                .Where(category => !known.Contains(category))
                .Select(category => $"No sight has the category {Quoted.Text(category)}.")
        );
        return notes;
    }
}
