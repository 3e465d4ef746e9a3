using Wayfare.Geo.Osm;
using Wayfare.Geo.Streets;
using Wayfare.Testing;

namespace Wayfare.Geo.Tests;

public class StreetRouterTests
{
    [Fact]
    public void Cars_go_round_a_one_way_street_and_walkers_do_not()
    {
        var town = new Town().Way("highway=residential oneway=yes", 1, 2, 3).Way("highway=residential", 3, 13, 11, 1);
        Assert.Equal(100, town.Path(TravelMode.Driving, Town.At(0.5, 0), Town.At(1.5, 0)).Meters, 0.5);
        Assert.Equal(500, town.Path(TravelMode.Driving, Town.At(1.5, 0), Town.At(0.5, 0)).Meters, 0.5);
        Assert.Equal(80, town.Path(TravelMode.Walking, Town.At(1.5, 0), Town.At(0.5, 0)).Seconds, 0.5);
    }

    [Fact]
    public void Step_free_travel_avoids_steps()
    {
        var town = new Town().Way("highway=steps", 1, 2).Way("highway=footway", 2, 12, 11, 1);
        Assert.Equal(100, town.Path(TravelMode.Walking, Town.At(0, 0), Town.At(1, 0)).Meters, 0.5);
        Assert.Equal(300, town.Path(TravelMode.StepFree, Town.At(0, 0), Town.At(1, 0)).Meters, 0.5);
    }

    [Fact]
    public void A_bicycle_is_pushed_along_a_footway()
    {
        Assert.Equal(
            80,
            new Town().Way("highway=footway", 1, 2).Path(TravelMode.Cycling, Town.At(0, 0), Town.At(1, 0)).Seconds,
            0.5
        );
        Assert.Equal(
            24,
            new Town()
                .Way("highway=footway bicycle=yes", 1, 2)
                .Path(TravelMode.Cycling, Town.At(0, 0), Town.At(1, 0))
                .Seconds,
            0.5
        );
    }

    [Fact]
    public void A_way_is_cut_at_a_missing_node()
    {
        var town = new Town().Way("highway=footway", 1, 2, 999, 3, 4).Way("highway=footway", 1, 11, 14, 4);
        Assert.Equal(700, town.Path(TravelMode.Walking, Town.At(1, 0), Town.At(2, 0)).Meters, 0.5);
    }

    [Fact]
    public void A_position_on_an_island_joins_the_main_streets_by_a_straight_line()
    {
        var town = new Town().Way("highway=footway", 1, 5).Way("highway=footway", 5, 9).Way("highway=footway", 21, 22);
        var path = town.Path(TravelMode.Walking, Town.At(0, 2), Town.At(8, 0));
        Assert.Equal((200 * 1.3) + 800, path.Meters, 0.5);
        Assert.True(path.IsEstimated);
    }

    [Fact]
    public void Without_streets_a_trip_is_a_straight_line_with_a_detour()
    {
        var router = StreetMap.Empty.RouterFor(TravelMode.Walking);
        Assert.Equal(
            500 * 1.3 / 1.25,
            router.SecondsFrom(router.Locate(Town.At(0, 0)), [router.Locate(Town.At(3, 4))])[0],
            0.5
        );
    }

    [Fact]
    public void Driving_times_match_Floyd_Warshall_on_random_one_way_grids()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var (town, meters) = RandomTown(new Random(seed));
            var router = StreetMap
                .FromBytes(StreetMap.From(OsmExtract.Read(town.Xml())).ToBytes())
                .RouterFor(TravelMode.Driving);
            var nodes = Enumerable.Range(0, 25).Where(node => meters[0, node] + meters[node, 0] < 1e6).ToArray();
            var points = nodes.Select(node => router.Locate(Town.At(node % 5, node / 5))).ToArray();
            var rows = router.Matrix(points, points);
            var columns = router.Matrix(points, points[..3]);
            foreach (var (from, to) in nodes.SelectMany((_, from) => nodes.Select((_, to) => (from, to))))
            {
                Assert.Equal(meters[nodes[from], nodes[to]] / (30 * 0.7 / 3.6), rows[from][to], 0.1);
                Assert.Equal(meters[nodes[from], nodes[to]], router.Path(points[from], points[to]).Meters, 0.5);
                Assert.Equal(rows[from][to % 3], columns[from][to % 3], 0.1);
            }
        }
    }

    [Theory]
    [InlineData("munich", 48.1374, 11.5755, 48.1430, 11.5700)]
    [InlineData("aachen", 50.7753, 6.0839, 50.7680, 6.0910)]
    [InlineData("helsinki", 60.1699, 24.9384, 60.1680, 24.9520)]
    public void Real_cities_give_plausible_paths_in_every_mode(
        string city,
        double lat,
        double lon,
        double toLat,
        double toLon
    )
    {
        Assert.SkipUnless(Repository.HasPublicData, Repository.NoPublicData);
        var map = StreetMap.From(OsmExtract.Read(File.ReadAllBytes(Repository.PublicData($"cities/{city}.osm.pbf"))));
        var from = new GeoPoint(lat, lon);
        var to = new GeoPoint(toLat, toLon);
        foreach (var router in Enum.GetValues<TravelMode>().Select(map.RouterFor))
        {
            var path = router.Path(router.Locate(from), router.Locate(to));
            Assert.InRange(path.Meters / from.MetersTo(to), 1, router.Mode == TravelMode.Driving ? 7 : 1.7);
            Assert.True(path.Points.Count > 10);
        }
    }

    /// <summary>The rim is two-way, so the corner always lies in the largest part.</summary>
    private static (Town Town, double[,] Meters) RandomTown(Random random)
    {
        var town = new Town();
        var meters = new double[25, 25];
        var pairs = Enumerable.Range(0, 625).Select(pair => (A: pair / 25, B: pair % 25)).ToList();
        foreach (var (a, b) in pairs)
            meters[a, b] = a == b ? 0 : 1e9;
        foreach (var (a, b) in pairs.Where(pair => pair.B == pair.A + 5 || (pair.B == pair.A + 1 && pair.B % 5 != 0)))
        {
            var isRim = b == a + 1 ? a / 5 is 0 or 4 : a % 5 is 0 or 4;
            var kind = isRim ? 0 : random.Next(4);
            if (kind == 3)
                continue;
            town.Way(
                $"highway=residential oneway={new[] { "no", "yes", "-1" }[kind]}",
                Town.Node(a % 5, a / 5),
                Town.Node(b % 5, b / 5)
            );
            meters[a, b] = kind == 2 ? 1e9 : 100;
            meters[b, a] = kind == 1 ? 1e9 : 100;
        }

        foreach (var (via, (a, b)) in Enumerable.Range(0, 25).SelectMany(via => pairs.Select(pair => (via, pair))))
            meters[a, b] = Math.Min(meters[a, b], meters[a, via] + meters[via, b]);
        return (town, meters);
    }
}
