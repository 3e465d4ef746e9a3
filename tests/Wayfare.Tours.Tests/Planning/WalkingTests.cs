using System.Text;
using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Testing;
using Wayfare.Tours.Domain;
using Wayfare.Tours.Storage;
using static Wayfare.Tours.Tests.Planning.Trip;

namespace Wayfare.Tours.Tests.Planning;

public class WalkingTests
{
    private static readonly CityModel Chapel = CityOf(
        "far,Chapel,48.205,11.57,church,1,10,24/7,0\nnear,Park,48.138,11.57,park,5,30,24/7,0"
    );

    [Fact]
    public void A_long_walk_to_a_short_visit_is_no_plan_unless_it_is_wanted()
    {
        var wishes = new TourWishes { Days = [Day(0)] };

        Assert.Equal(LeftOutReason.TooFar, Plan(Chapel, wishes).WhyNot("far"));
        Assert.Equal(2, Plan(Chapel, wishes, hasDefaultLimits: false).Visits.Count);
        Assert.Equal(2, Plan(Chapel, wishes with { MaxWalkMinutesPerDay = 400 }).Visits.Count);
        Assert.Equal(2, Plan(Chapel, wishes with { MustSee = ["far"] }).Visits.Count);
        Assert.Equal(2, Plan(Chapel, wishes with { Tickets = [new("far", Monday, "12:00")] }).Visits.Count);
        Assert.Equal(2, Plan(Chapel, wishes).Change(new(Pin: [new("far")])).Visits.Count);
    }

    [Fact]
    public void A_tour_that_was_stored_without_default_limits_stays_without()
    {
        var stored = Encoding.UTF8.GetBytes(
            $$"""{"wishes":{{Json(new TourWishes { Days = [Day(0)] }).ToJsonString()}},"isFresh":false}"""
        );

        Assert.False(StoredJson.Read<StoredPlanRequest>(stored).ToRequest().HasDefaultLimits);
    }

    [Fact]
    public void A_detour_is_weighed_against_the_length_of_its_visit()
    {
        Trip With(int minutes) => Plan(CityOf($"a,A,48.157,11.57,park,5,{minutes},24/7,0"), new() { Days = [Day(0)] });

        Assert.Contains("not worth a detour of 78", With(20).Tour.LeftOut[0].Detail, StringComparison.Ordinal);
        Assert.Single(With(30).Visits);
    }

    [Fact]
    public void The_travellers_own_limit_binds_must_sees_too_and_says_so()
    {
        var trip = Plan(
            Chapel,
            new()
            {
                Days = [Day(0)],
                MustSee = ["far"],
                MaxWalkMinutesPerDay = 60,
            }
        );

        Assert.Contains("60 minutes of walking", Assert.Single(trip.Tour.Conflicts).Detail, StringComparison.Ordinal);
        Assert.InRange(
            Plan(
                    Munich,
                    new()
                    {
                        Days = [Day(1)],
                        MaxWalkMinutesPerDay = 45,
                        Lunch = new(),
                    }
                )
                .MinutesUnderWay(0),
            30,
            45
        );
    }

    [Fact]
    public void A_day_that_ends_early_blames_the_cap_and_the_checker_catches_a_false_no_time()
    {
        var parks = Enumerable
            .Range(1, 5)
            .Select(i => FormattableString.Invariant($"Park {i},{48.137 + (i * 0.002)},11.57,park\n"));
        var trip = Plan(
            CityOf(Encoding.UTF8.GetBytes($"name,lat,lon,leisure\n{string.Concat(parks)}")),
            new() { Days = [Day(0)] }
        );
        var tour = Json(trip.Tour);
        tour["leftOut"]![0]!["reason"] = "no-time";

        Assert.Equal([LeftOutReason.Cap, LeftOutReason.Cap], trip.Tour.LeftOut.Select(sight => sight.Reason));
        Assert.StartsWith(
            "there is time for Park",
            Assert.Single(CheckerOf(trip.City, trip.Request.Wishes).Faults(tour)),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("route=ferry duration=00:10", 24)]
    [InlineData("route=ferry duration=PT20M name=Swan", 34)]
    [InlineData("route=ferry duration=10 interval=01:00", 44)]
    [InlineData("route=ferry foot=no", null)]
    [InlineData("route=ferry access=private", null)]
    [InlineData("power=line", null)]
    public void An_island_is_reached_by_its_ferry_or_not_at_all(string crossing, int? minutes)
    {
        var map = new MapBuilder()
            .Way("highway=residential", (-300, 0), (0, 0), (140, 0))
            .Way(crossing, (140, 0), (140, 1300))
            .Way("highway=footway", (140, 1300), (140, 1400))
            .Node("tourism=museum name=Island", (140, 1400));

        var trip = Plan(map.City(), new() { Days = [Day(1)] });

        Assert.Equal(minutes, trip.Visits.FirstOrDefault()?.Leg.Minutes);
        Assert.All(trip.Visits, visit => Assert.InRange(visit.Leg.Ferry!.Meters, 1295, 1305));
        Assert.All(trip.Tour.LeftOut, sight =>
            Assert.Equal(
                (LeftOutReason.TooFar, true),
                (sight.Reason, sight.Detail.Contains("gap", StringComparison.Ordinal))
            )
        );
    }

    [Fact]
    public void A_ferry_is_boarded_over_a_pier_and_takes_the_duration_of_its_relation()
    {
        var map = new MapBuilder()
            .Way("route=ferry", (0, 75), (0, 3000))
            .Way("highway=residential", (-300, 0), (0, 0))
            .Way("man_made=pier", (0, 0), (0, 75))
            .Way("highway=footway", (0, 3000), (0, 3070))
            .Node("tourism=museum name=Island", (0, 3070));
        const string Relation =
            "<relation id='1'><member type='way' ref='1' role=''/><tag k='type' v='route'/><tag k='route' v='ferry'/><tag k='duration' v='0:06'/></relation>";
        var xml = Encoding.UTF8.GetString(map.Xml()).Replace("</osm>", Relation + "</osm>", StringComparison.Ordinal);

        Assert.Equal(
            1 + 10 + 6 + 1,
            Plan(CityOfExtract(Encoding.UTF8.GetBytes(xml)), new() { Days = [Day(1)] }).Visits[0].Leg.Minutes
        );
    }

    [Fact]
    public void A_place_beyond_the_extract_gets_its_estimate_and_one_across_water_within_it_does_not()
    {
        var map = new MapBuilder()
            .Way("highway=residential", (0, 1000), (0, 0), (2000, 0))
            .Way("waterway=river", (200, 200), (3000, 200))
            .Node("tourism=museum name=Beyond", (0, -600))
            .Node("tourism=museum name=Across", (1500, 400));

        var trip = Plan(map.City(), new() { Days = [Day(1)] });

        Assert.Equal(
            ("Beyond", TravelSource.StraightLine),
            (Assert.Single(trip.Visits).Name, trip.Visits[0].Leg.Source)
        );
        Assert.Equal(("Across", LeftOutReason.TooFar), (trip.Tour.LeftOut[0].Name, trip.Tour.LeftOut[0].Reason));
    }

    [Theory]
    [InlineData("barrier=gate", "", 400)]
    [InlineData("barrier=gate access=private", "", 1000)]
    [InlineData("barrier=gate access=private foot=yes", "", 400)]
    [InlineData("barrier=gate locked=yes", "", 1000)]
    [InlineData("barrier=swing_gate foot=yes locked=yes", "", 1000)]
    [InlineData("barrier=gate access=customers", "", 1000)]
    [InlineData("barrier=lift_gate access=private", "", 400)]
    [InlineData("barrier=turnstile", "", 1000)]
    [InlineData("barrier=bollard", "", 400)]
    [InlineData("barrier=kerb", " access=customers", 1000)]
    public void A_way_through_a_shut_gate_or_for_customers_is_not_taken(string gate, string way, int meters)
    {
        var map = new MapBuilder()
            .Way("highway=footway" + way, (0, 0), (200, 0), (400, 0))
            .Way("highway=footway", (0, 0), (0, 300), (400, 300), (400, 0))
            .Node(gate, (200, 0))
            .Node("tourism=museum name=Museum", (400, 0));

        Assert.Equal(meters, Plan(map.City(), new() { Days = [Day(1)] }).Visits[0].Leg.Meters, 2.0);
    }

    [Fact]
    public void A_day_whose_end_lies_across_a_gap_is_a_conflict()
    {
        var map = new MapBuilder()
            .Way("highway=footway", (0, 0), (500, 0))
            .Way("highway=footway", (0, 900), (99, 900))
            .Node("tourism=museum name=M", (9, 0));

        var trip = Plan(map.City(), new() { Days = [Day(1) with { To = MapBuilder.At(50, 900) }] });

        Assert.Equal("no-way", Assert.Single(trip.Tour.Conflicts).Code);
    }

    [Fact]
    public void The_Elbe_is_crossed_only_by_ferry()
    {
        Assert.SkipUnless(Repository.HasPublicData, Repository.NoPublicData);
        var city = CityOfExtract(File.ReadAllBytes(Repository.PublicData("cities/hamburg.osm.pbf")));

        var trip = Plan(
            city,
            new()
            {
                Days = [Day(1) with { From = new(53.5455, 9.9705) }],
                Stops = [new("south", "South bank", new(53.5408, 9.9708))],
            }
        );

        var legs = trip.Tour.Days[0].Legs();
        Assert.Equal(TourStatus.Planned, trip.Tour.Status);
        Assert.All(legs.Where(leg => leg.Path[0].Lat > 53.5425 != leg.Path[^1].Lat > 53.5425), leg =>
            Assert.NotNull(leg.Ferry)
        );
        Assert.Equal(2, legs.Count(leg => leg.Ferry is not null));
    }
}
