using System.Text;
using System.Xml.Linq;
using Wayfare.Contracts;
using Wayfare.Tours.Exports;
using Wayfare.Tours.Sights;
using Wayfare.Tours.Tests.Planning;
using static Wayfare.Tours.Tests.Planning.Trip;

namespace Wayfare.Tours.Tests.Files;

public class SightMeaningTests
{
    [Theory]
    [InlineData("50.000 IDR", "ID", 5_000_000, false)]
    [InlineData("Rp. 50,000", "ID", 5_000_000, false)]
    [InlineData("25k IDR/person", "ID", 2_500_000, false)]
    [InlineData("5 USD", "ID", 15_000_000, true)]
    [InlineData("$5", "DE", 1000, true)]
    [InlineData("5 USD; 80 000 IDR", "ID", 8_000_000, false)]
    [InlineData("$5 USD", "AU", 1500, true)]
    [InlineData("S$12.50", "SG", 1250, false)]
    [InlineData("7,50 €", "DE", 750, false)]
    [InlineData("5,- EUR", "DE", 500, false)]
    [InlineData("1.234,50 CZK", "CZ", 123_450, false)]
    [InlineData("1'200.50 CHF", "CH", 120_050, false)]
    [InlineData("1,00,000 INR", "IN", 10_000_000, false)]
    [InlineData("1.500 KWD", "KW", 1500, false)]
    [InlineData("１，２００円", "JP", 1200, false)]
    [InlineData("95 kr.", "DK", 9500, false)]
    [InlineData("12", "DE", 1200, false)]
    [InlineData("children 3 EUR, adults 12 EUR", "DE", 1200, false)]
    [InlineData("Free for children; €8", "DE", 800, false)]
    [InlineData("5-9 EUR", "DE", 900, true)]
    [InlineData("Free", "DE", 0, false)]
    [InlineData("ask", "JP", 1500, true)]
    public void A_fee_is_read_as_it_is_meant_and_a_guess_is_marked(
        string charge,
        string country,
        long minorUnits,
        bool isGuess
    )
    {
        var file = Encoding.UTF8.GetBytes($"name,lat,lon,tourism,charge\nM,1,1,museum,\"{charge}\"");

        var sight = CityOf(file, country: country).Sights[0].View;

        Assert.Equal(
            (minorUnits, isGuess, isGuess ? charge : null),
            (sight.Price.Amount, sight.PriceAssumed, sight.Details?.Fee)
        );
    }

    [Theory]
    [InlineData("name=Toy~Museum~(closed)", false)]
    [InlineData("name=M disused=yes", false)]
    [InlineData("name=M access=private", false)]
    [InlineData("name=M end_date=2019", false)]
    [InlineData("name=M end_date=2027-06-07", false)]
    [InlineData("name=M end_date=2027-06-08", true)]
    [InlineData("name=M access=no foot=yes", true)]
    [InlineData("name=M historic=ruins end_date=1689", true)]
    [InlineData("name=The~Closed~Garden~(closed~Mondays)", true)]
    public void What_is_private_closed_or_ended_is_left_out_as_closed(string tags, bool isVisited)
    {
        var trip = Plan(new MapBuilder().Node($"tourism=museum {tags}", (0, 99)).City(), new() { Days = [Day(1)] });

        Assert.Equal(isVisited ? [] : [LeftOutReason.Closed], trip.Tour.LeftOut.Select(sight => sight.Reason));
    }

    [Theory]
    [InlineData("highway=pedestrian bridge=yes historic=yes", "bridge")]
    [InlineData("highway=primary bridge=yes wikidata=Q1", null)]
    [InlineData("highway=pedestrian wikidata=Q1 name:en=a name:fr=b name:ja=c", "street")]
    [InlineData("highway=residential wikidata=Q1 name:fi=a name:sv=b", null)]
    [InlineData("natural=beach", "beach")]
    [InlineData("place=quarter tourism=attraction", "quarter")]
    [InlineData("leisure=swimming_pool tourism=attraction", null)]
    [InlineData("leisure=playground", null)]
    [InlineData("amenity=restaurant", null)]
    public void Famous_outdoor_places_are_sights_and_pools_are_not(string tags, string? category)
    {
        var map = new MapBuilder().Way($"name=X {tags}", (0, 0), (0, 50)).Node("tourism=museum name=M", (0, 99));

        Assert.Equal(
            category,
            Plan(map.City(), new() { Days = [Day(1)] }).Visits.Find(visit => visit.Name == "X")?.Category
        );
    }

    [Fact]
    public void A_playground_is_visited_when_it_is_asked_for()
    {
        var city = new MapBuilder().Node("leisure=playground name=Swings", (0, 99)).City();

        Assert.Single(
            Plan(
                city,
                new()
                {
                    Days = [Day(1)],
                    Interests = new Dictionary<string, double> { ["playground"] = 1 },
                }
            ).Visits
        );
    }

    [Fact]
    public void A_sight_is_visited_at_its_main_entrance_or_else_on_its_outline()
    {
        var city = new MapBuilder()
            .Square("tourism=museum name=A", 0, 0, 100)
            .Node("entrance=emergency", (0, 0))
            .Node("entrance=yes", (100, 0))
            .Node("entrance=main", (100, 100))
            .Way("leisure=park name=Crescent", (1000, 0), (1100, 300), (1000, 600), (1200, 300), (1000, 0))
            .City();

        Assert.Equal(
            [MapBuilder.At(100, 100), MapBuilder.At(1100, 300)],
            city.Sights.Select(sight => sight.View.Position)
        );
    }

    [Fact]
    public void What_lies_inside_a_paid_sight_belongs_to_its_visit_and_a_free_park_only_lends_its_hours()
    {
        var city = new MapBuilder()
            .Square("tourism=theme_park name=Fun~Park", 0, 0, 300)
            .Node("tourism=attraction attraction=big_wheel wikidata=Q1 name=Wheel", (50, 50))
            .Square("leisure=park name=Green opening_hours=08:00-16:00", 1000, 0, 300)
            .Node("tourism=artwork name=Statue", (1050, 50))
            .City();

        var park = city.Search("wheel").Single().View;
        Assert.Equal(("Fun Park", "Wheel"), (park.Name, park.Details!.Includes!.Single()));
        Assert.Equal("08:00-16:00", city.Search("statue").Single().View.OpeningHours);
    }

    [Fact]
    public void Rides_that_stand_together_are_not_planned_though_their_park_is_missing()
    {
        const string Ride = "tourism=attraction attraction=big_wheel wikidata=Q";
        var city = new MapBuilder()
            .Node($"{Ride}1 name=A", (0, 0))
            .Node($"{Ride}2 name=B", (99, 0))
            .Node($"{Ride}3 name=Eye", (0, 900))
            .City();

        Assert.Equal("Eye", Assert.Single(Plan(city, new() { Days = [Day(1)] }).Visits).Name);
    }

    [Fact]
    public void Names_come_in_the_travellers_language_with_the_website_and_the_credit()
    {
        var city = new MapBuilder()
            .Node(
                "tourism=museum name=Glyptothèque name:en=Stones name:pt=Pedras website=https://example.org wikidata=Q1",
                (0, 99)
            )
            .City();

        var trip = Plan(city, new() { Days = [Day(1)], Language = "pt-BR" });

        Assert.Equal(
            ("Pedras", new SightDetails("Glyptothèque", "Stones", "https://example.org", "Q1")),
            (trip.Visits[0].Name, trip.Visits[0].Details)
        );
        Assert.All(TourExport.All, export =>
            Assert.Contains(
                "OpenStreetMap",
                Encoding
                    .UTF8.GetString(export.Write(trip.Tour, city, DateTimeOffset.UnixEpoch))
                    .Replace("\r\n ", "", StringComparison.Ordinal),
                StringComparison.Ordinal
            )
        );
        Assert.Single(city.Search("GLYPTOTHEQUE"));
        Assert.Equal(SearchText.Of("Łódź, Straße, Rådhus, Ø"), SearchText.Of("lodz strasse radhus o"));
    }

    [Fact]
    public void A_website_that_is_no_web_address_is_not_passed_on() =>
        Assert.Null(
            new MapBuilder()
                .Node("tourism=museum name=M website=javascript:alert(1)", (0, 99))
                .City()
                .Sights[0]
                .View.Details
        );

    [Fact]
    public void The_map_has_water_parks_and_names_and_no_marker_covers_another()
    {
        var map = new MapBuilder()
            .Way("highway=residential name=Long~Lane", (0, 0), (0, 400))
            .Square("natural=water", 50, 0, 90)
            .Square("leisure=park", -150, 0, 90);
        for (var i = 0; i < 5; i++)
            map.Node($"tourism=museum name=M{i}", (i, 400));
        var trip = Plan(map.City(), new() { Days = [Day(1)] });

        var svg = XElement.Parse(
            new DayMap(trip.Tour.Days[0]).Draw(new MapBackdrop(trip.City.Streets, trip.City.Terrain))
        );

        var markers = svg.Elements("g")
            .Select(marker =>
                ((string)marker.Attribute("transform")!)[10..^1].Split(' ').Select(double.Parse).ToArray()
            )
            .ToList();
        Assert.Equal(6, markers.Count);
        Assert.All(markers, one =>
            Assert.Single(markers, other => double.Hypot(one[0] - other[0], one[1] - other[1]) < 22)
        );
        Assert.Superset(
            new HashSet<string?> { "water", "park", "name" },
            svg.Elements().Select(part => (string?)part.Attribute("class")).ToHashSet()
        );
    }
}
