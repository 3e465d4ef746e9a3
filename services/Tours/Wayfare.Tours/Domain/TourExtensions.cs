using Wayfare.Contracts;

namespace Wayfare.Tours.Domain;

internal static class TourExtensions
{
    /// <summary>For events and lists, which the lines on the map would make several times as large.</summary>
    public static Tour WithoutPaths(this Tour tour) => tour with { Days = [.. tour.Days.Select(WithoutPaths)] };

    /// <summary>The wishes alone, without the command's own fields.</summary>
    public static TourWishes ToWishes(this PlanTour command) =>
        new()
        {
            Days = command.Days,
            MustSee = command.MustSee,
            NeverSee = command.NeverSee,
            Interests = command.Interests,
            Pace = command.Pace,
            Mode = command.Mode,
            Lunch = command.Lunch,
            Tickets = command.Tickets,
            Pins = command.Pins,
            Budget = command.Budget,
            MaxVisitsPerDay = command.MaxVisitsPerDay,
            CategoryCaps = command.CategoryCaps,
            CategoryCapsPerDay = command.CategoryCapsPerDay,
            TravelTimes = command.TravelTimes,
            Seed = command.Seed,
            MaxWalkMinutesPerDay = command.MaxWalkMinutesPerDay,
            Language = command.Language,
            Stops = command.Stops,
            VisitMinutes = command.VisitMinutes,
        };

    /// <summary>Its legs in order.</summary>
    public static List<TourLeg> Legs(this TourDay day)
    {
        var legs = day.Visits.Select(visit => visit.Leg).Append(day.LastLeg).ToList();
        if (day.Lunch is { } lunch)
            legs.Insert(lunch.VisitsBefore, lunch.Leg);
        return legs;
    }

    private static TourDay WithoutPaths(TourDay day) =>
        day with
        {
            Visits = [.. day.Visits.Select(visit => visit with { Leg = WithoutPath(visit.Leg) })],
            Lunch = day.Lunch is { } lunch ? lunch with { Leg = WithoutPath(lunch.Leg) } : null,
            LastLeg = WithoutPath(day.LastLeg),
        };

    private static TourLeg WithoutPath(TourLeg leg) => leg with { Path = [] };
}
