using Wayfare.Checkers.Dispatch;
using Wayfare.Dispatch.Engine.KTaxi;
using Wayfare.Dispatch.Files;
using Wayfare.Input;
using Wayfare.Testing;

namespace Wayfare.Dispatch.Tests.Engine;

public sealed class KTaxiTests
{
    [Fact]
    public void The_optimum_agrees_with_the_papers_dynamic_programme_and_no_policy_beats_it()
    {
        foreach (var (graph, starts, trips) in Cases(seed: 1, count: 150, trips: 10))
        {
            var oracle = new KTaxiOracle(Distances(graph), starts);
            Array.ForEach(trips, trip => oracle.Serve(trip.Pickup, trip.Dropoff));
            Assert.Equal(oracle.Optimum, Replay.Run(graph, starts, trips, ReplayPolicy.Optimum).EmptyDistance);
            Assert.All(Enum.GetValues<ReplayPolicy>(), policy =>
                Assert.True(Replay.Run(graph, starts, trips, policy).EmptyDistance >= oracle.Optimum)
            );
        }
    }

    [Theory]
    [InlineData(ReplayPolicy.WorkFunction)]
    [InlineData(ReplayPolicy.Windowed)]
    [InlineData(ReplayPolicy.Reset)]
    public void Each_choice_minimises_the_exponential_work_function(ReplayPolicy policy)
    {
        foreach (var (graph, starts, trips) in Cases(seed: 2, count: 80, trips: 14))
        {
            var oracle = new KTaxiOracle(Distances(graph), starts);
            var places = starts.ToArray();
            foreach (var (trip, taxi) in trips.Zip(Replay.Run(graph, starts, trips, policy).Taxis))
            {
                double Score(int sent) =>
                    oracle.Work([.. places.Select((place, other) => other == sent ? trip.Pickup : place)])
                    + graph.Distance(places[sent], trip.Pickup);
                Assert.Equal(Enumerable.Range(0, places.Length).Min(Score), Score(taxi));
                places[taxi] = policy == ReplayPolicy.Reset ? trip.Pickup : trip.Dropoff;
                oracle.Serve(trip.Pickup, places[taxi]);
            }
        }
    }

    [Fact]
    public void Reset_is_within_2k_plus_1_and_the_work_function_within_2k_minus_1_on_servers()
    {
        foreach (var (graph, starts, trips) in Cases(seed: 3, count: 200, trips: 120))
        {
            // The theorems allow a constant, which vanishes when all taxis start together.
            var together = Array.ConvertAll(starts, _ => starts[0]);
            double Total(Trip<int>[] sequence, ReplayPolicy policy)
            {
                var run = Replay.Run(graph, together, sequence, policy);
                return run.EmptyDistance + run.LoadedDistance;
            }
            Assert.True(
                Total(trips, ReplayPolicy.Reset) <= ((2 * starts.Length) + 1) * Total(trips, ReplayPolicy.Optimum)
            );

            var visits = Array.ConvertAll(trips, trip => trip with { Dropoff = trip.Pickup });
            Assert.True(
                Total(visits, ReplayPolicy.WorkFunction)
                    <= ((2 * starts.Length) - 1) * Total(visits, ReplayPolicy.Optimum)
            );
        }
    }

    [Fact]
    public void A1_and_A2_are_within_twice_the_optimum()
    {
        foreach (var (graph, _, trips) in Cases(seed: 4, count: 300, trips: 30))
        {
            int[] everywhere = [.. Enumerable.Range(0, graph.Vertices)];
            Trip<int>[] proper = [.. trips.Where(trip => trip.Pickup != trip.Dropoff)];
            AssertWithinTwice(
                CoveredGraph.A1(graph, graph.Vertices, everywhere, trips),
                Replay.Run(graph, everywhere, trips, ReplayPolicy.Optimum)
            );
            AssertWithinTwice(
                CoveredGraph.A2(graph, graph.Vertices, everywhere[1..], proper),
                Replay.Run(graph, everywhere[1..], proper, ReplayPolicy.Optimum)
            );
        }

        static void AssertWithinTwice(ReplayResult online, ReplayResult optimum) =>
            Assert.InRange(
                online.EmptyDistance + online.LoadedDistance,
                optimum.EmptyDistance + optimum.LoadedDistance,
                2 * (optimum.EmptyDistance + optimum.LoadedDistance)
            );
    }

    [Fact]
    public void A2_follows_the_papers_three_cases_after_spreading_out()
    {
        var line = new WeightedGraph(3, [(0, 1, 1), (1, 2, 10)]);
        var run = CoveredGraph.A2(line, 3, [0, 0], [new(0, 1), new(1, 2), new(1, 2)]);
        Assert.Equal([0, 0, 0], run.Taxis);
        Assert.Equal(1 + 1 + 0 + 10, run.EmptyDistance);
        Assert.Throws<ArgumentException>(() => CoveredGraph.A2(line, 3, [0, 1], [new(1, 1)]));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1_000)]
    public void Nearest_shuttles_for_ever_where_reset_fetches_the_far_taxi(int requests)
    {
        var line = new WeightedGraph(3, [(0, 1, 1), (1, 2, 10)]);
        Trip<int>[] trips =
        [
            .. Enumerable.Range(1, requests).Select(request => new Trip<int>(request % 2, request % 2)),
        ];
        double Empty(ReplayPolicy policy) => Replay.Run(line, [0, 2], trips, policy).EmptyDistance;
        Assert.Equal((10, requests), (Empty(ReplayPolicy.Optimum), Empty(ReplayPolicy.Nearest)));
        Assert.InRange(Empty(ReplayPolicy.Reset), 10, 30);
        Assert.InRange(Empty(ReplayPolicy.Best), 10, 50);
    }

    [Fact]
    public void No_online_policy_looks_ahead()
    {
        var sample = ReplayCase.OnCoordinates(
            TripFile.Read(InputFile.At(Repository.PathOf("infra/sample/dispatch/trips.csv"))),
            taxis: 5
        );
        foreach (var policy in Enum.GetValues<ReplayPolicy>().Where(policy => policy != ReplayPolicy.Optimum))
            Assert.Equal(
                Replay.Run(sample.Metric, sample.Starts, sample.Trips[..130], policy).Taxis,
                Replay.Run(sample.Metric, sample.Starts, sample.Trips, policy).Taxis.Take(130)
            );
    }

    [Fact]
    public void On_real_trips_the_optimum_matches_the_reference_and_best_beats_nearest_by_a_quarter()
    {
        Assert.SkipUnless(Repository.HasPublicData, Repository.NoPublicData);
        var file = TripFile.Read(InputFile.At(Repository.PublicData("taxi/nyc-2015-clean.csv")));
        var real = ReplayCase.OnCoordinates(file with { Trips = file.Trips[..2_000] }, taxis: 5);
        double Empty(ReplayPolicy policy) => Replay.Run(real.Metric, real.Starts, real.Trips, policy).EmptyDistance;
        Assert.Equal(3_453.6, Empty(ReplayPolicy.Optimum), tolerance: 0.05);
        Assert.Equal(6_822.6, Empty(ReplayPolicy.Nearest), tolerance: 0.05);
        Assert.InRange(Empty(ReplayPolicy.Best), 3_453.6, 0.75 * 6_822.6);
    }

    private static double[][] Distances(WeightedGraph graph) =>
        [
            .. Enumerable
                .Range(0, graph.Vertices)
                .Select(from => Enumerable.Range(0, graph.Vertices).Select(to => graph.Distance(from, to)).ToArray()),
        ];

    private static IEnumerable<(WeightedGraph Graph, int[] Starts, Trip<int>[] Trips)> Cases(
        int seed,
        int count,
        int trips
    )
    {
        var random = new Random(seed);
        for (var round = 0; round < count; round++)
        {
            var vertices = random.Next(2, 7);
            var edges = Enumerable
                .Range(1, vertices - 1)
                .Select(to => (random.Next(to), to, (double)random.Next(1, 30)))
                .Append((0, vertices - 1, random.Next(1, 30)));
            yield return (
                new WeightedGraph(vertices, edges),
                [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Next(vertices))],
                [.. Enumerable.Range(0, trips).Select(_ => new Trip<int>(random.Next(vertices), random.Next(vertices)))]
            );
        }
    }
}
