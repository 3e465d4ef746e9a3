using Wayfare.Geo.Hierarchies;
using Wayfare.Geo.Osm;
using Wayfare.Geo.Streets;
using Wayfare.Testing;

namespace Wayfare.Geo.Tests;

public sealed class StreetHierarchyTests
{
    // A block of a residential street, 100 m at 70% of 30 km/h.
    private const double BlockSeconds = 100 / (30 * 0.7 / 3.6);

    [Theory]
    [InlineData(TravelMode.Driving)]
    [InlineData(TravelMode.Cycling)]
    public void Times_in_random_towns_are_Dijkstras(TravelMode mode)
    {
        string[] kinds = ["residential", "primary", "primary oneway=yes", "service oneway=-1", "footway"];
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var town = new Town();
            foreach (var (from, to) in Blocks(size: 8).Where(_ => random.Next(8) > 0))
                town.Way($"highway={kinds[random.Next(kinds.Length)]}", from, to);
            GeoPoint[] points =
            [
                .. Enumerable.Range(0, 30).Select(_ => Town.At(random.NextDouble() * 8, random.NextDouble() * 8)),
                .. Enumerable.Range(0, 10).Select(_ => Town.At(random.Next(8), random.Next(8))),
            ];

            AssertSameAsDijkstra(StreetMap.From(OsmExtract.Read(town.Xml())).RouterFor(mode), points);
        }
    }

    [Fact]
    public void Times_on_real_streets_are_Dijkstras_and_their_restrictions_only_lengthen_them()
    {
        Assert.SkipUnless(Repository.HasPublicData, Repository.NoPublicData);
        var extract = OsmExtract.Read(File.ReadAllBytes(Repository.PublicData("cities/munich.osm.pbf")));
        var router = StreetMap.From(extract).RouterFor(TravelMode.Driving);
        var random = new Random(1);
        GeoPoint[] points =
        [
            .. Enumerable
                .Range(0, 100)
                .Select(_ => new GeoPoint(48.13 + (random.NextDouble() / 50), 11.56 + (random.NextDouble() / 30))),
        ];

        var free = AssertSameAsDijkstra(router, points).SelectMany(row => row);
        var lawful = new StreetHierarchy(router, TurnRestrictions.From(extract))
            .Matrix(points, points)
            .SelectMany(row => row);

        var added = lawful.Zip(free, (longer, shorter) => longer - shorter).ToList();
        Assert.True(added.Min() > -1e-6);
        Assert.InRange(added.Average(), 0.1, 60);
    }

    [Fact]
    public void Random_restrictions_give_the_times_of_a_search_over_whole_courses()
    {
        const int Size = 4;
        var blocks = Blocks(Size).ToList();
        var neighbours = blocks
            .Concat(blocks.Select(block => (From: block.To, To: block.From)))
            .ToLookup(block => block.From, block => block.To);
        int[] nodes = [.. neighbours.Select(group => group.Key)];
        GeoPoint[] points = [.. nodes.Select(node => Town.At((node - 1) % 10, (node - 1) / 10))];
        int WayOf(int one, int other) => 1 + blocks.IndexOf((Math.Min(one, other), Math.Max(one, other)));

        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var town = new Town();
            blocks.ForEach(block => town.Way("highway=residential", block.From, block.To));
            var rules = new List<(int[] Course, bool IsOnlyWay)>();
            var relations = "";
            for (var count = 0; count < 25; count++)
            {
                List<int> course = [nodes[random.Next(nodes.Length)]];
                for (var length = random.Next(3, 5); course.Count < length; )
                    course.Add(random.GetItems([.. neighbours[course[^1]].Except(course)], 1)[0]);
                var isOnlyWay = random.Next(4) == 0;
                var via = course.Count == 3 ? $"node' ref='{course[1]}" : $"way' ref='{WayOf(course[1], course[2])}";
                relations += Relation(
                    WayOf(course[0], course[1]),
                    via,
                    WayOf(course[^2], course[^1]),
                    isOnlyWay ? "restriction=only_straight_on" : "restriction=no_left_turn"
                );
                rules.Add(([.. course], isOnlyWay));
            }

            var table = Hierarchy(town, relations, TravelMode.Driving).Matrix(points, points);

            foreach (var (row, start) in nodes.Index())
            {
                var expected = SearchOverCourses(start, neighbours, rules);
                Assert.All(nodes.Index(), target =>
                    Assert.Equal(expected[target.Item], table[row][target.Index], tolerance: 0.1)
                );
            }
        }
    }

    [Theory]
    [InlineData("restriction=no_left_turn", TravelMode.Driving, true)]
    [InlineData("restriction=no_left_turn", TravelMode.Cycling, true)]
    [InlineData("restriction=no_left_turn except=psv;bicycle", TravelMode.Cycling, false)]
    [InlineData("restriction=no_left_turn except=bicycle", TravelMode.Driving, true)]
    [InlineData("restriction:motorcar=no_left_turn", TravelMode.Driving, true)]
    [InlineData("restriction:hgv=no_left_turn", TravelMode.Driving, false)]
    [InlineData("restriction:conditional=no_left_turn@(07:00-09:00)", TravelMode.Driving, false)]
    [InlineData("restriction=no_right_turn_on_red", TravelMode.Driving, false)]
    public void A_restriction_binds_only_those_it_names(string tags, TravelMode mode, bool isBound)
    {
        var town = new Town()
            .Way("highway=residential", 1, 2)
            .Way("highway=residential", 2, 12)
            .Way("highway=residential", 2, 3);
        double Seconds(string relations) =>
            Hierarchy(town, relations, mode).SecondsTo(Town.At(1, 0.5), [Town.At(0.5, 0)])[0];

        Assert.Equal(isBound, Seconds(Relation(1, "node' ref='2", 2, tags)) > Seconds("") + 20);
    }

    [Theory]
    [InlineData(1, "node' ref='77", 2)]
    [InlineData(99, "node' ref='2", 2)]
    [InlineData(1, "way' ref='99", 2)]
    [InlineData(1, "way' ref='1", 1)]
    public void A_restriction_whose_members_do_not_join_up_is_left_out(int from, string via, int to)
    {
        var town = new Town().Way("highway=residential", 1, 2).Way("highway=residential", 2, 12);
        var hierarchy = Hierarchy(town, Relation(from, via, to, "restriction=no_left_turn"), TravelMode.Driving);

        Assert.Equal(BlockSeconds, hierarchy.SecondsTo(Town.At(1, 0.5), [Town.At(0.5, 0)])[0], tolerance: 0.1);
    }

    private static IEnumerable<(int From, int To)> Blocks(int size) =>
        from along in Enumerable.Range(0, size - 1)
        from across in Enumerable.Range(0, size)
        from block in new[]
        {
            (Town.Node(along, across), Town.Node(along + 1, across)),
            (Town.Node(across, along), Town.Node(across, along + 1)),
        }
        select block;

    private static string Relation(int from, string via, int to, string tags) =>
        $"<relation id='1'><member type='way' ref='{from}' role='from'/><member type='{via}' role='via'/><member type='way' ref='{to}' role='to'/>"
        + string.Concat(
            $"type=restriction {tags}"
                .Split(' ')
                .Select(tag => tag.Split('='))
                .Select(tag => $"<tag k='{tag[0]}' v='{tag[1]}'/>")
        )
        + "</relation>";

    private static StreetHierarchy Hierarchy(Town town, string relations, TravelMode mode)
    {
        var extract = OsmExtract.Read(town.Xml(relations));
        return new(
            StreetMap.From(extract).RouterFor(mode),
            TurnRestrictions.FromBytes(TurnRestrictions.From(extract).ToBytes())
        );
    }

    private static double[][] AssertSameAsDijkstra(StreetRouter router, GeoPoint[] points)
    {
        var hierarchy = new StreetHierarchy(router, TurnRestrictions.None);
        var located = Array.ConvertAll(points, router.Locate);
        var expected = router.Matrix(located, located);
        static bool IsClose(double one, double other) => Math.Abs(one - other) < 1e-6;

        Assert.Equal(expected.SelectMany(row => row), hierarchy.Matrix(points, points).SelectMany(row => row), IsClose);
        Assert.Equal(expected.Select(row => row[0]), hierarchy.SecondsTo(points[0], points), IsClose);
        return expected;
    }

    /// <summary>
    /// Dijkstra's algorithm over the last three nodes passed, where a banned turn costs a quarter of an hour.
    /// </summary>
    private static Dictionary<int, double> SearchOverCourses(
        int start,
        ILookup<int, int> neighbours,
        List<(int[] Course, bool IsOnlyWay)> rules
    )
    {
        var times = new Dictionary<int, double>();
        var seen = new HashSet<(int, int, int)>();
        var queue = new PriorityQueue<int[], double>([([0, 0, start], 0)]);
        while (queue.TryDequeue(out var passed, out var time))
        {
            if (!seen.Add((passed[0], passed[1], passed[2])))
                continue;
            times.TryAdd(passed[2], time);
            var inForce = rules.FindAll(rule => passed.AsSpan().EndsWith(rule.Course.AsSpan(..^1)));
            foreach (var next in neighbours[passed[2]])
            {
                var isBanned =
                    inForce.Exists(rule => !rule.IsOnlyWay && rule.Course[^1] == next)
                    || inForce
                        .Where(rule => rule.IsOnlyWay)
                        .GroupBy(rule => rule.Course.Length)
                        .Any(alike => alike.All(rule => rule.Course[^1] != next));
                queue.Enqueue([passed[1], passed[2], next], time + BlockSeconds + (isBanned ? 900 : 0));
            }
        }
        return times;
    }
}
