using Wayfare.Tours.Engine;
using Wayfare.Tours.Engine.Routing;
using Wayfare.Tours.Engine.RuinAndRecreate;
using Wayfare.Tours.Engine.Thesis;

namespace Wayfare.Tours.Tests.Engine;

public class BestSearchTests
{
    private static readonly Problem Large = RandomProblem.Wild(4, 300);

    [Fact]
    public void The_vector_scan_finds_exactly_the_insertions_that_the_plain_check_allows()
    {
        var found = 0;
        foreach (var (schedule, gap) in RuinedSchedules())
        {
            var fitting = new int[schedule.Instance.Width];
            var plain = Enumerable
                .Range(0, schedule.Instance.PlaceCount)
                .Where(place => schedule.RouteOf[place] < 0 && schedule.CanInsert(place, gap))
                .ToList();
            Assert.Equal(plain, fitting[..GapScan.PlacesThatFit(schedule, gap, fitting)]);
            found += plain.Count;
        }

        Assert.True(found > 500);
    }

    [Fact]
    public void The_quick_average_slack_is_that_of_the_route_after_the_insertion()
    {
        foreach (var (schedule, gap) in RuinedSchedules())
        {
            var route = schedule.RouteOf[gap];
            foreach (
                var place in Enumerable
                    .Range(0, schedule.Instance.PlaceCount)
                    .Where(place => schedule.RouteOf[place] < 0 && schedule.CanInsert(place, gap))
            )
            {
                var after = schedule.Clone();
                after.Insert(place, gap);
                after.Retime(route);
                Assert.Equal(
                    (double)AverageSlack.Total(after, route) / (after.Length[route] + 2),
                    AverageSlack.After(schedule, place, gap, AverageSlack.Total(schedule, route), 0)
                );
            }
        }
    }

    [Fact]
    public void The_annealing_loop_allocates_nothing()
    {
        var instance = new Instance(Large);
        var neighbours = new Neighbours(instance);
        var schedule = new Schedule(instance);
        var annealer = new Annealer(
            new Search(instance, new(), new Schedule(instance), 0, default),
            neighbours,
            new SeededRandom(1)
        );
        Assert.All(Enumerable.Range(0, instance.PlaceCount), place => Assert.NotEmpty(neighbours.Of(place)));
        annealer.Improve(schedule, 1, 500);
        var before = GC.GetAllocatedBytesForCurrentThread();
        annealer.Improve(schedule, 1, 3_000);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_seed_and_an_iteration_count_fix_the_result(int threads)
    {
        int[][] Run(int seed) =>
            Large
                .Solve(
                    new()
                    {
                        Iterations = 2_500,
                        Threads = threads,
                        Seed = seed,
                    }
                )
                .Ids();
        Assert.Equal(Run(7), Run(7));
        Assert.NotEqual(Run(7), Run(8));
    }

    [Fact]
    public void Cancelling_gives_the_best_that_progress_reported()
    {
        using var cancellation = new CancellationTokenSource();
        var reported = new List<long>();
        void Note(SolveProgress progress)
        {
            reported.Add(progress.Profit);
            if (reported.Count == 4)
                cancellation.Cancel();
        }

        var solution = new Solver(Large).Solve(
            new() { Iterations = long.MaxValue, OnProgress = Note },
            cancellation.Token
        );
        Assert.Equal(reported[^1], solution.Profit);
        Assert.Null(Large.AsCase().Fault(solution.Ids(), solution.Profit));
    }

    [Fact]
    public void A_warm_start_is_never_lost_and_what_no_longer_fits_is_dropped()
    {
        var problem = RandomProblem.Metric(2, 200, hasWindows: true);
        var good = problem.Solve(new() { Iterations = 20_000 });
        Assert.True(problem.Solve(new() { Iterations = 1, WarmStart = good.Ids() }).Profit >= good.Profit);
        var shorter = problem with { Routes = [problem.Routes[0] with { StartTime = 10 }] };
        Assert.InRange(
            shorter.Solve(new() { Iterations = 0, WarmStart = [.. good.Ids(), [-1, 9999]] }).Profit,
            1,
            good.Profit - 1
        );
    }

    [Fact]
    public void A_limit_on_travel_is_kept_and_used()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var free = RandomProblem.Wild(seed, 24);
            var problem = free with { Routes = [.. free.Routes.Select(route => route with { MaxTravel = 25 })] };

            var solution = problem.Solve(new() { Iterations = 300, Balance = true });

            foreach (var (route, visits) in problem.Routes.Zip(solution.Ids()).Where(pair => pair.Second.Length > 0))
                Assert.InRange(visits.Prepend(route.Start).Zip(visits.Append(route.End), problem.Travel).Sum(), 0, 25);
        }
        var line = new Problem([new(), new(1), new(1), new(9)], [new(0, 0, 0, 99) { MaxTravel = 4 }], (from, to) =>
            Math.Abs(from - to)
        );
        Assert.Equal(2, line.Solve(new() { Iterations = 100 }).Profit);
        Assert.Throws<ProblemException>(() => line.Solve(new() { Algorithm = Algorithm.Exact }));
    }

    [Fact]
    public void A_priority_outweighs_profit_and_a_required_place_outweighs_both()
    {
        Place[] places = [new(), new(1000, 10), new(1, 10) { Priority = 2 }, new(0, 10) { Required = true }];
        int[] Visited(int minutes) =>
            [
                .. new Problem(places, [new(0, 0, 0, minutes)], (_, _) => 0)
                    .Solve(new() { Iterations = 100 })
                    .Ids()[0]
                    .Order(),
            ];
        Assert.Equal([3], Visited(10));
        Assert.Equal([2, 3], Visited(20));
    }

    private static IEnumerable<(Schedule Schedule, int Gap)> RuinedSchedules()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var instance = new Instance(RandomProblem.Wild(seed, seed < 25 ? 40 : 400));
            var rng = new SeededRandom(seed);
            var schedule = new Schedule(instance);
            new Recreate(instance, rng).Fill(schedule);
            new Ruin(instance, new Neighbours(instance), rng).Apply(schedule);
            foreach (
                var gap in Enumerable
                    .Range(0, instance.RouteCount)
                    .SelectMany(route => schedule.VisitsOf(route).Prepend(instance.StartOf(route)))
            )
                yield return (schedule, gap);
        }
    }
}
