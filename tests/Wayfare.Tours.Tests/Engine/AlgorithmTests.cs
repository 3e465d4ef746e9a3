using Wayfare.Checkers.Tours;
using Wayfare.Input;
using Wayfare.Testing;
using Wayfare.Tours.Engine;
using Wayfare.Tours.Instances;

namespace Wayfare.Tours.Tests.Engine;

public class AlgorithmTests
{
    public static TheoryData<Algorithm> All => [.. Enum.GetValues<Algorithm>()];

    [Fact]
    public void Exact_matches_brute_force_and_the_default_nearly_always_does()
    {
        var misses = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var problem = seed % 3 == 0 ? RandomProblem.Metric(seed, 6, seed % 2 == 0) : RandomProblem.Wild(seed, 6);
            var optimum = problem.AsCase().BruteForce();
            (int, double) Worth(Solution solution) =>
                (problem.Places.Count(place => place.Required) - solution.MissingRequired.Count, solution.Profit);

            // With no first solution to lean on, branch and bound has to find the optimum itself.
            Assert.Equal(optimum, Worth(problem.Solve(new() { Algorithm = Algorithm.Exact, Iterations = 0 })));
            var best = problem.Solve(new() { Iterations = 2_000 });
            Assert.True(best.UpperBound >= optimum.Profit);
            misses += Worth(best) == optimum ? 0 : 1;
        }

        Assert.InRange(misses, 0, 20);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Every_algorithm_comes_near_the_optimum_of_small_problems(Algorithm algorithm)
    {
        var problems = Enumerable.Range(0, 20).Select(seed => RandomProblem.Metric(seed, 7, seed % 2 == 0)).ToList();
        var total = problems.Sum(problem =>
            problem.Solve(new() { Algorithm = algorithm, Iterations = 500 }).Profit
            / Math.Max(1, problem.AsCase().BruteForce().Profit)
        );
        Assert.InRange(total / problems.Count(problem => problem.AsCase().BruteForce().Profit > 0), 0.93, 1);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Every_algorithm_keeps_every_rule_of_the_model(Algorithm algorithm)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var problem = RandomProblem.Wild(seed, algorithm == Algorithm.Exact ? 9 : 24);
            if (algorithm == Algorithm.Cgw)
                problem = problem with
                {
                    Routes = [problem.Routes[0], problem.Routes[0]],
                    Caps = [],
                    Places = [.. problem.Places.Select(place => place with { Route = null, WindowsByRoute = null })],
                };
            var solution = problem.Solve(
                new()
                {
                    Algorithm = algorithm,
                    Iterations = algorithm == Algorithm.Best ? 3_000 : 6,
                    Balance = seed % 2 == 0,
                }
            );
            Assert.Equal(
                problem
                    .Places.Index()
                    .Where(place => place.Item.Required)
                    .Select(place => place.Index)
                    .Except(solution.Ids().SelectMany(ids => ids)),
                solution.MissingRequired
            );
        }
    }

    [Fact]
    public void The_approximation_keeps_its_ratio_to_the_optimum()
    {
        var ratios = new List<double>();
        for (var seed = 0; seed < 120; seed++)
        {
            var problem = RandomProblem.Metric(seed, seed < 100 ? 9 : 15, hasWindows: seed % 3 == 0);
            var found = problem.Solve(new() { Algorithm = Algorithm.Approximate });
            var optimum = problem.Solve(new() { Algorithm = Algorithm.Exact });
            Assert.True(optimum.IsProvenOptimal);
            Assert.True(optimum.Profit == 0 || found.Profit * found.GuaranteedRatio >= optimum.Profit, $"seed {seed}");
            ratios.Add(found.GuaranteedRatio ?? 0);
        }

        // At a ratio of 1 the check above allows no loss at all.
        Assert.InRange(ratios.Count(ratio => ratio == 1), 10, 100);
        Assert.Null(RandomProblem.Wild(3, 12).Solve(new() { Algorithm = Algorithm.Approximate }).GuaranteedRatio);
    }

    [Fact]
    public void Combined_is_ils_at_theta_one_and_its_sweep_is_the_best_of_all_thetas()
    {
        var problem = RandomProblem.Metric(5, 40, hasWindows: true);
        Solution At(double? theta, int threads = 1) =>
            problem.Solve(
                new()
                {
                    Algorithm = Algorithm.Combined,
                    Theta = theta,
                    Iterations = 8,
                    Threads = threads,
                }
            );
        Assert.Equal(problem.Solve(new() { Algorithm = Algorithm.Ils, Iterations = 8 }).Ids(), At(1).Ids());
        Assert.Equal(problem.Solve(new() { Algorithm = Algorithm.AverageSlack, Iterations = 8 }).Ids(), At(0).Ids());
        Assert.Equal(Enumerable.Range(0, 101).Max(step => At(step / 100.0).Profit), At(null).Profit);
        Assert.Equal(At(At(null).Theta).Ids(), At(null, threads: 3).Ids());
    }

    [Fact]
    public void An_algorithm_that_cannot_take_a_problem_says_so()
    {
        var large = RandomProblem.Metric(1, 900, hasWindows: false) with
        {
            Routes = [new(0, 1, 0, 500), new(1, 0, 0, 500)],
        };
        foreach (var algorithm in new[] { Algorithm.Exact, Algorithm.Approximate, Algorithm.Cgw })
            Assert.Throws<ProblemException>(() => large.Solve(new() { Algorithm = algorithm }));
    }

    [Theory]
    [InlineData("solomon", "c101", 1, 320)]
    [InlineData("cordeau", "pr01", 2, 502)]
    [InlineData("gavalas", "t201", null, 190)]
    [InlineData("chao", "p4.2.a", null, 206)]
    [InlineData("single", "tsiligirides_problem_1_budget_40", null, 155)]
    public void Each_benchmark_format_is_detected_and_solved_to_its_published_profit(
        string family,
        string name,
        int? routes,
        int published
    )
    {
        Assert.SkipUnless(Repository.HasPublicData, Repository.NoPublicData);
        var path = Repository.PublicData($"orienteering/{family}/{name}.txt");
        var solution = new Solver(InstanceFile.Read(InputFile.At(path), routes).Problem).Solve(
            new() { Iterations = 30_000 }
        );
        Assert.Null(OrienteeringCase.Read(path, family, routes).Fault(solution.Ids(), solution.Profit));
        Assert.InRange(solution.Profit, published, family == "gavalas" ? published * 1.05 : published);
    }

    [Fact]
    public void The_checker_catches_planted_faults()
    {
        var judge = new Problem(
            [new(), new(5, 10), new(7, 10) { Windows = [new(0, 12)] }],
            [new(0, 0, 0, 100)],
            (_, _) => 5
        ).AsCase();
        Assert.Null(
            judge.Fault(
                [
                    [2, 1],
                ],
                12
            )
        );
        Assert.Equal(
            "a route is late",
            judge.Fault(
                [
                    [1, 2],
                ],
                12
            )
        );
        Assert.Equal(
            "a place is visited twice",
            judge.Fault(
                [
                    [1, 1],
                ],
                10
            )
        );
        Assert.Equal(
            "the profit is not the sum of the visits",
            judge.Fault(
                [
                    [1],
                ],
                6
            )
        );
        Assert.Equal(
            "a cap is exceeded",
            (judge with { Caps = [new(1, [1, 1, 1], null)] }).Fault(
                [
                    [2, 1],
                ],
                12
            )
        );
    }
}
