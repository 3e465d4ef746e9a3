using System.Text;
using System.Text.Json.Nodes;
using Wayfare.Contracts;
using Wayfare.Geo.Streets;
using Wayfare.Geo.Visitors;
using Wayfare.Input;
using Wayfare.Testing;
using Wayfare.Tours.Sights;
using Wayfare.Tours.Tests.Planning;
using Wayfare.Tours.Travel;

namespace Wayfare.Tours.Tests.Files;

public class SightFileTests
{
    private const string GeoJson = """
        {"type":"FeatureCollection","features":[
        {"type":"Feature","id":"node/1","properties":{"name":"Old  Palace","tourism":"attraction","opening_hours":"10:00-17:00"},"geometry":{"type":"Point","coordinates":[11.5701,48.1381]}},
        {"type":"Feature","id":"way/2","properties":{"name":"old palace","tourism":"museum","wikipedia":"en:X","charge":"7,50 EUR"},
         "geometry":{"type":"Polygon","coordinates":[[[11.570,48.138],[11.572,48.138],[11.572,48.139],[11.570,48.138]]]}},
        {"type":"Feature","id":3,"properties":{"name":"Old Palace","score":4.5,"visitMinutes":12,"category":"Food","opening_hours":"when sunny"},"geometry":{"type":"Point","coordinates":[11.59,48.14]}},
        {"type":"Feature","id":"node/4","properties":{"historic":"memorial"},"geometry":{"type":"Point","coordinates":[11.57,48.13]}}]}
        """;

    [Fact]
    public void An_entrance_and_its_outline_become_one_sight_and_a_far_namesake_does_not()
    {
        var summary = SightFile.Read("s", Encoding.UTF8.GetBytes(GeoJson)).Summary;
        Assert.Equal(
            (2, 1, 1, "3"),
            (summary.Sights, summary.Merged, summary.Dropped, Assert.Single(summary.UnreadableHours).SightId)
        );
        var city = Trip.CityOf(Encoding.UTF8.GetBytes(GeoJson));
        var palace = city.Find("node/1")!.View;
        var own = city.Find("3")!.View;
        Assert.Equal(
            ("way/2", "museum", "10:00-17:00", 750, new Position(48.139, 11.572)),
            (palace.Id, palace.Category, palace.OpeningHours, palace.Price.Amount, palace.Position)
        );
        Assert.Equal((4.5, 12, "food"), (own.Score, own.VisitMinutes, own.Category));
        Assert.Equal(["node/1"], Trip.Plan(city, new() { Days = [Trip.Day(0)], MustSee = ["node/1"] }).IdsOn(0));
    }

    [Fact]
    public void A_table_as_a_German_spreadsheet_saves_it_gives_the_same_sights()
    {
        var clean = SightFile
            .Read(
                "s",
                Encoding.UTF8.GetBytes("id,name,lat,lon,score,visitMinutes\nh,Hofbräuhaus,48.1376,11.5799,4.5,60")
            )
            .Sights[0];
        var saved = SightFile
            .Read(
                "s",
                Encoding.Latin1.GetBytes(
                    "Meine Liste\r\n\r\nID;Name;Latitude;Longitude;Score;Visit Minutes\r\nh;Hofbräuhaus;48,1376;11,5799;4,5;60\r\n;;;;;\r\n"
                )
            )
            .Sights[0];
        Assert.Equivalent(clean, saved);
    }

    [Fact]
    public void One_id_for_two_sights_is_refused() =>
        Assert.Contains(
            "two sights",
            Assert.Throws<BadInputException>(() => Trip.CityOf("a,A,48,11,,,,,\na,B,49,11,,,,,")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Damaged_files_give_sights_or_a_clear_error()
    {
        var random = new Random(1);
        var read = 0;
        var json = JsonNode.Parse(GeoJson)!;
        string[] tables =
        [
            Encoding.UTF8.GetString(Trip.SampleSights)[..400],
            "from,to,minutes\na,b,4\nb,a,5.5",
            "from,a,b\na,0,4\nb,5,0",
        ];
        for (var round = 0; round < 2_000; round++)
        {
            var text =
                round % 4 == 3
                    ? Fuzz.Mangle(json, random).ToJsonString()
                    : Fuzz.Mangle(tables[round % 4], random, ",", "\n", "\"", "-", "1e99", "\u0001", ";");
            var bytes = Encoding.UTF8.GetBytes(text);
            var error = Record.Exception(() =>
                round % 4 is 1 or 2 ? TravelTimeFile.Read("t", bytes) : Trip.CityOf(bytes)
            );
            Assert.True(error is null or BadInputException, $"{text}\n{error}");
            read += error is null ? 1 : 0;
        }

        Assert.InRange(read, 100, 1_900);
    }

    [Theory]
    [InlineData(
        "munich",
        "munich.osm.pbf",
        48.1372,
        11.5700,
        "Neues Rathaus|Residenz|Liebfrauendom|Viktualienmarkt|Hofbräuhaus|Marienplatz"
    )]
    [InlineData(
        "munich",
        "munich-sights.geojson",
        48.1402,
        11.5600,
        "Liebfrauendom|Viktualienmarkt|Hofbräuhaus|Hofgarten"
    )]
    [InlineData("heidelberg", "heidelberg.osm.pbf", 49.4093, 8.6937, "Heidelberger Schloss|Alte Brücke")]
    [InlineData("aachen", "aachen.osm.pbf", 50.7680, 6.0910, "Dom|Rathaus")]
    [InlineData("helsinki", "helsinki.osm.pbf", 60.1699, 24.9384, "tuomiokirkko|Ateneum")]
    public void Three_days_in_a_real_city_hold_its_famous_places_and_few_plaques(
        string name,
        string sights,
        double lat,
        double lon,
        string famous
    )
    {
        Assert.SkipUnless(Repository.HasPublicData, Repository.NoPublicData);
        var extract = SightFile.ReadExtract(name, File.ReadAllBytes(Repository.PublicData($"cities/{name}.osm.pbf")));
        var city = Trip.CityOf(
            File.ReadAllBytes(Repository.PublicData($"cities/{sights}")),
            StreetMap.From(extract),
            name == "helsinki" ? "Europe/Helsinki" : "Europe/Berlin",
            terrain: Terrain.From(extract)
        );
        var trip = Trip.Plan(
            city,
            new()
            {
                Days = [.. Enumerable.Range(1, 3).Select(day => Trip.Day(day) with { From = new(lat, lon) })],
                Lunch = new(),
            }
        );
        Assert.All(famous.Split('|'), part =>
            Assert.Contains(trip.Visits, visit => visit.Name.Contains(part, StringComparison.Ordinal))
        );
        Assert.InRange(
            trip.Visits.Count(visit => visit.Category is "memorial" or "artwork" or "fountain"),
            0,
            trip.Visits.Count / 3
        );
        Assert.All(trip.Tour.Days, day => Assert.InRange((day.Back - day.Depart).TotalHours, 6.5, 9));
    }
}
