using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Tours.Domain;
using Wayfare.Tours.Travel;

namespace Wayfare.Tours.Planning;

/// <summary>
/// Refuses wishes that are malformed or contradict themselves. Whether they can be met is for the planner to find.
/// </summary>
internal static class WishValidator
{
    public const int MaxDays = 30;
    public const int MaxWantedSights = 200;
    public const int MaxNeverSee = 5_000;
    private const int MaxCategories = 50;
    private const int MaxTravelTimes = 100_000;

    public static void Validate(TourWishes wishes, CityModel city, bool followsBooking)
    {
        CheckDays(wishes.Days, followsBooking);
        CheckSights(wishes, city);
        CheckByCategory(wishes.Interests, "interests", weight => weight, 1000);
        CheckByCategory(wishes.CategoryCaps, "categoryCaps", most => most, 10_000);
        CheckByCategory(wishes.CategoryCapsPerDay, "categoryCapsPerDay", most => most, 10_000);
        Check.Range(wishes.MaxVisitsPerDay, "maxVisitsPerDay", 0, 10_000);
        Check.Range(wishes.Budget?.Amount, "budget.amount", 0, int.MaxValue);
        Check.That(
            wishes.Budget?.Currency.Equals(city.Currency, StringComparison.OrdinalIgnoreCase) != false,
            "budget.currency",
            $"must be {city.Currency}, the currency of the city's prices."
        );
        Check.Count(wishes.TravelTimes, "travelTimes", 0, MaxTravelTimes);
        var ends = wishes.Days.SelectMany(day => new[] { day.FromId, day.ToId }).ToHashSet();
        foreach (var (index, time) in (wishes.TravelTimes ?? []).Index())
        {
            Check.Range(time.Minutes, $"travelTimes[{index}].minutes", 0, TravelTimeFile.MaxMinutes);
            if (
                new[] { time.From, time.To }.FirstOrDefault(id => city.Find(id) is null && !ends.Contains(id)) is
                { } unknown
            )
                throw new BadInputException(
                    $"travelTimes[{index}]",
                    $"{Quoted.Text(unknown)} is neither a sight nor the fromId or toId of a day."
                );
        }

        if (wishes.Lunch is { } lunch)
        {
            Check.Range(lunch.Minutes, "lunch.minutes", 1, 600);
            Check.That(
                Time(lunch.From, "lunch.from") + lunch.Minutes <= Time(lunch.To, "lunch.to"),
                "lunch",
                "is longer than the time between its \"from\" and \"to\"."
            );
        }
    }

    public static CitySight Sight(string id, string field, CityModel city) =>
        city.Find(id) ?? throw new BadInputException(field, $"The city has no sight with the id {Quoted.Text(id)}.");

    public static void Pin(Pin pin, string field, TourWishes wishes, CityModel city)
    {
        Sight(pin.SightId, $"{field}.sightId", city);
        Check.That(
            pin.Date is null || wishes.Days.Any(day => day.Date == pin.Date),
            $"{field}.date",
            "is not a day of the tour."
        );
        if (pin.Start is not null)
            Time(pin.Start, $"{field}.start");
    }

    private static int Time(string text, string field) =>
        CityClock.MinutesOf(text)
        ?? throw new BadInputException(field, $"{Quoted.Text(text)} is not a local time such as 09:00.");

    private static void CheckDays(IReadOnlyList<DayWish> days, bool followsBooking)
    {
        Check.Count(days, "days", 1, MaxDays);
        var previousEnd = long.MinValue;
        foreach (var (index, day) in days.Index())
        {
            var field = $"days[{index}]";
            Check.That(day.Date.Year is >= 1970 and < 2200, $"{field}.date", "must lie in the years 1970 to 2199.");
            Check.That(
                index == 0 || day.Date > days[index - 1].Date,
                $"{field}.date",
                "must be later than the day before it."
            );
            Check.That(day.Start is not null || (index == 0 && followsBooking), field, "needs \"start\".");
            var start = day.Start is null ? 0 : Time(day.Start, $"{field}.start");
            Time(day.End, $"{field}.end");
            var end = DayFrame.EndMinutes(day);
            Check.That(
                end > start,
                $"{field}.end",
                "must be later than the start. Only a time up to 05:00 means the next morning."
            );
            Check.That(
                (day.Date.DayNumber * 1440L) + start >= previousEnd,
                $"{field}.start",
                "is before the end of the day before it."
            );
            previousEnd = (day.Date.DayNumber * 1440L) + end;
            Check.Position(day.From, $"{field}.from");
            Check.Position(day.To, $"{field}.to");
            Check.Text(day.FromId, $"{field}.fromId");
            Check.Text(day.ToId, $"{field}.toId");
            Check.Range(day.MaxVisits, $"{field}.maxVisits", 0, 10_000);
        }
    }

    private static void CheckSights(TourWishes wishes, CityModel city)
    {
        Check.Count(wishes.MustSee, "mustSee", 0, MaxWantedSights);
        Check.Count(wishes.Pins, "pins", 0, MaxWantedSights);
        Check.Count(wishes.Tickets, "tickets", 0, MaxWantedSights);
        Check.Count(wishes.NeverSee, "neverSee", 0, MaxNeverSee);
        var never = (wishes.NeverSee ?? [])
            .Select((id, index) => Sight(id, $"neverSee[{index}]", city).View.Id)
            .ToHashSet();
        var placed = new HashSet<string>();
        void Wanted(string id, string field, bool isPlaced)
        {
            var sight = Sight(id, field, city).View;
            Check.That(
                !never.Contains(sight.Id),
                field,
                $"{Quoted.Text(id)} ({sight.Name}) conflicts with neverSee, which names it too."
            );
            Check.That(
                !isPlaced || placed.Add(sight.Id),
                field,
                $"{Quoted.Text(id)} ({sight.Name}) already has a ticket or a pin, and a sight is visited once."
            );
        }

        foreach (var (index, id) in (wishes.MustSee ?? []).Index())
            Wanted(id, $"mustSee[{index}]", isPlaced: false);
        foreach (var (index, ticket) in (wishes.Tickets ?? []).Index())
        {
            Pin(new Pin(ticket.SightId, ticket.Date, ticket.Start), $"tickets[{index}]", wishes, city);
            Check.Range(ticket.Minutes, $"tickets[{index}].minutes", 0, 1440);
            Wanted(ticket.SightId, $"tickets[{index}]", isPlaced: true);
        }

        foreach (var (index, pin) in (wishes.Pins ?? []).Index())
        {
            Pin(pin, $"pins[{index}]", wishes, city);
            Wanted(pin.SightId, $"pins[{index}]", isPlaced: true);
        }
    }

    private static void CheckByCategory<T>(
        IReadOnlyDictionary<string, T>? values,
        string field,
        Func<T, double> number,
        double max
    )
    {
        Check.Count(values, field, 0, MaxCategories);
        foreach (var (category, value) in values ?? new Dictionary<string, T>())
        {
            Check.Text(category, field);
            Check.Range(number(value), $"{field}.{Check.Shorten(category)}", 0, max);
        }
    }
}
