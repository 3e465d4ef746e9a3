using Wayfare.Checkers.Tours;
using Wayfare.Contracts;
using Wayfare.Geo;
using Wayfare.Tours.Domain;
using static Wayfare.Tours.Tests.Planning.Trip;

namespace Wayfare.Tours.Tests.Planning;

public class LunchTests
{
    private const string Restaurants = """
        m,Museum,48.141,11.57,museum,30,150,09:00-18:00,0
        near,Near Inn,48.1412,11.57,restaurant,0,60,Tu-Su 11:00-22:00,0
        far,Far Inn,48.146,11.57,restaurant,0,60,11:00-22:00,0
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Small_days_equal_brute_force_in_score_and_in_travel(bool withLunch)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var (city, day) = RandomDay(new Random(seed), count: seed < 8 ? 8 : 3 + (seed % 5), withLunch);
            var wishes = new TourWishes
            {
                Days = [Day(0)],
                Lunch = withLunch ? new() : null,
                MaxWalkMinutesPerDay = day.WeighsDetours ? null : day.MaxTravel,
            };

            var trip = Plan(city, wishes);

            Assert.Equal(
                (seed, day.Best(), withLunch),
                (seed, (trip.Tour.Score, trip.MinutesUnderWay(0)), trip.Tour.Days[0].Lunch is not null)
            );
        }
    }

    [Fact]
    public void Lunch_falls_inside_a_visit_that_spans_it()
    {
        var day = Plan(
            CityOf("zoo,Zoo,48.139,11.57,zoo,60,300,09:00-17:00,0"),
            new() { Days = [Day(0)], Lunch = new() }
        ).Tour.Days[0];

        Assert.Equal(6, (day.Visits[0].Leave - day.Visits[0].Start).TotalHours);
        Assert.Equal((true, "zoo", 12), (day.Lunch!.DuringVisit, day.Lunch.SightId, day.Lunch.Start.Hour));
    }

    [Fact]
    public void A_restaurant_visit_is_lunch_but_a_dinner_is_not()
    {
        var lunch = Plan(
            CityOf(Restaurants),
            new()
            {
                Days = [Day(1)],
                Lunch = new(),
                MustSee = ["far"],
            }
        );
        var dinner = Plan(
            CityOf(Restaurants),
            new()
            {
                Days = [Day(1, end: "21:00")],
                Lunch = new(),
                Pins = [new("far", null, "19:00")],
            }
        );

        Assert.Equal(lunch.Visits.Single(visit => visit.SightId == "far").Start, lunch.Tour.Days[0].Lunch!.Start);
        Assert.Equal((TourStatus.Planned, null), (dinner.Tour.Status, dinner.Tour.Days[0].Lunch!.SightId));
    }

    [Fact]
    public void Lunch_at_a_restaurant_is_at_the_nearest_that_is_open()
    {
        string? On(int day) =>
            Plan(
                CityOf(Restaurants),
                new()
                {
                    Days = [Day(day)],
                    Lunch = new() { AtRestaurant = true },
                }
            )
                .Tour.Days[0]
                .Lunch!.Name;

        Assert.Equal(("Far Inn", "Near Inn"), (On(0), On(1)));
    }

    [Fact]
    public void A_named_place_serves_each_day_on_which_it_is_open_and_the_others_say_so()
    {
        var trip = Plan(
            CityOf(Restaurants),
            new()
            {
                Days = [Day(0), Day(1), Day(2)],
                Lunch = new() { SightId = "near" },
            }
        );

        Assert.Equal([null, "near", "near"], trip.Tour.Days.Select(day => day.Lunch!.SightId));
        Assert.Single(trip.Tour.Notes, note =>
            note.Contains("2027-06-07 no place for lunch", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_rest_at_the_hotel_parts_a_date_which_keeps_one_lunch_and_one_cap()
    {
        var trip = Plan(
            Munich,
            new()
            {
                Days = [Day(1, end: "13:00"), Day(1, "13:00", "21:00")],
                Lunch = new(),
                MaxVisitsPerDay = 7,
            }
        );
        var next = trip.Change(new(Remove: [trip.IdsOn(1)[0]]));

        Assert.Equal((7, 1), (trip.Visits.Count, trip.Tour.Days.Count(day => day.Lunch is not null)));
        Assert.Equal(trip.IdsOn(0), next.IdsOn(0));
    }

    private static (CityModel City, SmallDay Day) RandomDay(Random random, int count, bool withLunch)
    {
        var spread = random.Next(2) == 0 ? 0.01 : 0.04;
        double Near(double degrees) => Math.Round(degrees + (spread * (random.NextDouble() - 0.5)), 5);
        SmallSight NextSight() =>
            new(
                random.Next(1, 20),
                random.GetItems([10, 20, 45, 60, 90, 150, 240], 1)[0],
                60 * random.Next(8, 13),
                60 * random.Next(14, 20),
                random.Next(8) == 0
            );

        GeoPoint[] places =
        [
            .. Enumerable.Range(0, count).Select(_ => new GeoPoint(Near(Hotel.Lat), Near(Hotel.Lon))),
            new(Hotel.Lat, Hotel.Lon),
        ];
        SmallSight[] sights = [.. Enumerable.Range(0, count).Select(_ => NextSight())];
        var travel = new int[count + 1, count + 1];
        foreach (var (from, to) in places.SelectMany((_, from) => places.Select((_, to) => (from, to))))
            travel[from, to] = (int)Math.Ceiling(places[from].MetersTo(places[to]) * 1.3 / 75);
        var rows = sights.Select(
            (sight, i) =>
                FormattableString.Invariant(
                    $"s{i},Sight {i},{places[i].Lat},{places[i].Lon},{(sight.IsRestaurant ? "restaurant" : "park")},{sight.Score},{sight.Minutes},{sight.Opens / 60:00}:00-{sight.Closes / 60}:00,0\n"
                )
        );
        var hasOwnLimit = random.Next(2) == 0;
        var day = new SmallDay(
            sights,
            travel,
            9 * 60,
            18 * 60,
            withLunch ? (12 * 60, 14 * 60, 60) : null,
            hasOwnLimit ? random.Next(40, 400) : 210,
            !hasOwnLimit
        );
        return (CityOf(string.Concat(rows)), day);
    }
}
