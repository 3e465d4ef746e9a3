using System.Globalization;
using Wayfare.Contracts;
using Wayfare.Input;
using static Wayfare.Tours.Tests.Planning.Trip;

namespace Wayfare.Tours.Tests.Planning;

public class WishTests
{
    [Fact]
    public void A_visit_ends_before_closing()
    {
        var city = CityOf(
            "a,Short hours,48.1372,11.5701,museum,9,61,10:00-11:00,0\nb,Long enough,48.1372,11.5710,museum,5,60,10:00-11:00,0"
        );
        var trip = Plan(city, new() { Days = [Day(0)] });
        Assert.Equal(["b"], trip.IdsOn(0));
        Assert.Equal(LeftOutReason.Closed, trip.WhyNot("a"));
    }

    [Fact]
    public void Each_sight_left_out_has_its_own_reason()
    {
        var city = CityOf(
            """
            closed,A,48.138,11.57,museum,90,60,Tu-Su 10:00-18:00,0
            far,B,49.0,11.57,park,90,60,24/7,0
            dear,C,48.139,11.57,castle,90,60,24/7,50
            long,D,48.136,11.57,park,20,100,24/7,0
            seen,E,48.135,11.57,park,80,100,24/7,0
            garbled,F,48.134,11.57,park,80,10,ask the porter,0
            capped,G,48.133,11.57,church,80,5,24/7,0
            """
        );
        var trip = Plan(
            city,
            new()
            {
                Days = [Day(0, end: "12:00")],
                Budget = new(1000, "EUR"),
                CategoryCaps = new Dictionary<string, int> { ["church"] = 0 },
            }
        );
        Assert.Equal(TourStatus.Planned, trip.Tour.Status);
        Assert.Equal(
            [
                LeftOutReason.Closed,
                LeftOutReason.TooFar,
                LeftOutReason.OverBudget,
                LeftOutReason.NoTime,
                LeftOutReason.HoursUnreadable,
                LeftOutReason.Cap,
            ],
            new[] { "closed", "far", "dear", "long", "garbled", "capped" }.Select(trip.WhyNot)
        );
    }

    [Fact]
    public void Clashing_tickets_are_named_and_the_bystander_is_not()
    {
        var trip = Plan(
            Munich,
            new()
            {
                Days = [Day(1)],
                MustSee = ["hofgarten"],
                Tickets =
                [
                    new("residenz", Monday.AddDays(1), "10:00"),
                    new("deutsches-museum", Monday.AddDays(1), "11:00"),
                ],
            }
        );
        Assert.Equal(TourStatus.Infeasible, trip.Tour.Status);
        Assert.Equal(
            ["deutsches-museum", "residenz"],
            Assert.Single(trip.Tour.Conflicts).SightIds.Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void A_day_too_short_to_change_hotels_is_a_conflict()
    {
        var trip = Plan(Munich, new() { Days = [Day(0, end: "09:30") with { To = new(48.2, 11.6) }] });
        Assert.Equal("day-too-short", Assert.Single(trip.Tour.Conflicts).Code);
    }

    [Fact]
    public void Interests_change_what_is_seen()
    {
        int Museums(double weight) =>
            Plan(
                Munich,
                new()
                {
                    Days = [Day(1)],
                    Interests = new Dictionary<string, double> { ["museum"] = weight },
                }
            )
                .Visits.Count(visit => visit.Category == "museum");
        Assert.Equal(0, Museums(0));
        Assert.InRange(Museums(10), 4, 8);
    }

    [Fact]
    public void Few_sights_are_spread_over_all_days()
    {
        var city = CityOf(
            string.Concat(
                Enumerable
                    .Range(0, 9)
                    .Select(i =>
                        FormattableString.Invariant($"s{i},Sight {i},{48.138 + (i * 0.0004)},11.57,park,10,45,24/7,0\n")
                    )
            )
        );
        Assert.All(Plan(city, new() { Days = [Day(0), Day(1), Day(2)] }).Tour.Days, day =>
            Assert.Equal(3, day.Visits.Count)
        );
    }

    [Theory]
    [InlineData("2027-03-28", 4)]
    [InlineData("2027-10-31", 6)]
    public void A_night_with_a_clock_change_has_its_real_length(string date, int hours)
    {
        var city = CityOf(
            string.Concat(
                Enumerable
                    .Range(0, 8)
                    .Select(i => FormattableString.Invariant($"s{i},Bar {i},48.1372,11.57,other,10,60,24/7,0\n"))
            )
        );
        var eve = DateOnly.Parse(date, CultureInfo.InvariantCulture).AddDays(-1);
        Assert.Equal(hours, Plan(city, new() { Days = [new(eve, "04:00", Hotel, "23:00")] }).Visits.Count);
    }

    [Fact]
    public void Given_travel_times_bring_a_far_sight_within_reach()
    {
        var city = CityOf("castle,Castle,48.5,11.57,castle,90,60,24/7,0");
        var trip = Plan(
            city,
            new()
            {
                Days = [Day(0) with { FromId = "hotel" }],
                TravelTimes = [new("hotel", "castle", 40), new("castle", "hotel", 55)],
            }
        );
        Assert.Equal(
            (40, TravelSource.Given, 55),
            (trip.Visits[0].Leg.Minutes, trip.Visits[0].Leg.Source, trip.Tour.Days[0].LastLeg.Minutes)
        );
    }

    [Fact]
    public void Missing_hours_are_assumed_and_the_plan_says_so()
    {
        var trip = Plan(CityOf("m,Museum,48.138,11.57,museum,9,60,,0"), new() { Days = [Day(0)] });
        Assert.Equal((true, 10), (trip.Visits[0].HoursAssumed, trip.Visits[0].Start.Hour));
        Assert.Contains(trip.Tour.Notes, note => note.Contains("straight lines", StringComparison.Ordinal));
    }

    [Fact]
    public void Wishes_that_contradict_themselves_are_refused_by_field()
    {
        string Field(TourWishes wishes) => Assert.Throws<BadInputException>(() => Plan(Munich, wishes)).Place;
        Assert.Equal(
            "mustSee[0]",
            Field(
                new()
                {
                    Days = [Day(0)],
                    MustSee = ["residenz"],
                    NeverSee = ["residenz"],
                }
            )
        );
        Assert.Equal("mustSee[0]", Field(new() { Days = [Day(0)], MustSee = ["atlantis"] }));
        Assert.Equal("days[0].end", Field(new() { Days = [Day(0, "18:00", "09:00")] }));
        Assert.Equal("days[1].date", Field(new() { Days = [Day(0), Day(0)] }));
        Assert.Equal(
            "tickets[0].date",
            Field(new() { Days = [Day(0)], Tickets = [new("residenz", Monday.AddDays(5), "10:00")] })
        );
    }

    [Fact]
    public void Random_wishes_and_edits_always_give_plans_that_pass_the_checker()
    {
        var statuses = new HashSet<TourStatus>();
        for (var seed = 0; seed < 14; seed++)
        {
            var random = new Random(seed);
            var ids = Munich.Sights.Select(sight => sight.View.Id).OrderBy(_ => random.Next()).ToArray();
            DayWish[] days =
            [
                .. Enumerable
                    .Range(0, random.Next(1, 4))
                    .Select(day =>
                        Day(day, $"{random.Next(7, 13)}:30", $"{random.Next(14, 23)}:00") with
                        {
                            To = new(48.13 + (random.Next(20) / 1e3), 11.57),
                        }
                    ),
            ];
            var trip = Plan(
                Munich,
                new()
                {
                    Days = days,
                    MustSee = ids[..random.Next(5)],
                    NeverSee = ids[5..7],
                    Tickets = random.Next(2) == 0 ? [new(ids[7], days[^1].Date, "13:00")] : null,
                    Lunch = random.Next(2) == 0 ? new LunchWish() : null,
                    Pace = (Pace)random.Next(3),
                    Mode = (TourMode)random.Next(4),
                    Budget = new(random.Next(5000), "EUR"),
                    MaxVisitsPerDay = random.Next(3, 12),
                    CategoryCapsPerDay = new Dictionary<string, int> { ["church"] = random.Next(3) },
                }
            );
            trip = trip.Change(new(Remove: [ids[8]], Move: [new(ids[9], days[0].Date)]));
            trip = trip.ReadyAt(trip.Tour.Days[0].Start.AddMinutes(random.Next(300)));
            trip = trip.Change(
                new(Here: new(new(48.14, 11.58), trip.Tour.Days[^1].Start.AddMinutes(random.Next(400))))
            );
            statuses.Add(trip.Tour.Status);
        }

        Assert.Equal(2, statuses.Count);
    }

    [Theory]
    [InlineData("arrive", -30, "a leg is too quick")]
    [InlineData("leave", -5, "wrong length")]
    [InlineData("start leave", -720, "closed")]
    public void The_checker_catches_a_planted_fault(string fields, int minutes, string fault)
    {
        var trip = Plan(Munich, new() { Days = [Day(1)], MustSee = ["residenz"] });
        var tour = Json(trip.Tour);
        var visit = tour["days"]![0]!["visits"]!.AsArray().Single(visit => (string?)visit!["sightId"] == "residenz")!;
        foreach (var field in fields.Split(' '))
            visit[field] = Json(((DateTimeOffset)visit[field]!).AddMinutes(minutes));
        Assert.Contains(CheckerOf(Munich, trip.Request.Wishes).Faults(tour), found =>
            found.Contains(fault, StringComparison.Ordinal)
        );
    }
}
