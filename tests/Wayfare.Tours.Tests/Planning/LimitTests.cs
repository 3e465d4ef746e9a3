using Wayfare.Contracts;
using Wayfare.Input;
using Wayfare.Tours.Planning;
using static Wayfare.Tours.Tests.Planning.Trip;

namespace Wayfare.Tours.Tests.Planning;

public class LimitTests
{
    private static string Sights(int count) =>
        string.Concat(
            Enumerable
                .Range(0, count)
                .Select(i =>
                    FormattableString.Invariant(
                        $"s{i},Sight {i},{48.12 + (i % 30 * 0.001)},{11.55 + (i / 30 * 0.0001)},c{i % 5},{1 + (i % 17)},{40 + (i % 60)},Tu-Su 10:00-18:00,1\n"
                    )
                )
        );

    [Fact]
    public void The_longest_tour_with_the_most_must_sees_is_planned()
    {
        var trip = Plan(
            CityOf(Sights(400)),
            new()
            {
                Days = [.. Enumerable.Range(0, WishValidator.MaxDays).Select(day => Day(day))],
                MustSee = [.. Enumerable.Range(0, WishValidator.MaxWantedSights).Select(i => $"s{i}")],
                Lunch = new(),
            }
        );
        Assert.Equal(TourStatus.Infeasible, trip.Tour.Status);
        Assert.InRange(trip.Visits.Count, 130, 200);
    }

    [Fact]
    public void One_past_a_limit_is_refused()
    {
        Assert.Contains(
            "20,000",
            Assert.Throws<BadInputException>(() => CityOf(Sights(20_001))).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(
            "days",
            Assert
                .Throws<BadInputException>(() =>
                    Plan(
                        Munich,
                        new() { Days = [.. Enumerable.Range(0, WishValidator.MaxDays + 1).Select(day => Day(day))] }
                    )
                )
                .Place
        );
    }
}
