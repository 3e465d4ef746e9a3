using System.CommandLine;
using System.Diagnostics;
using Wayfare.Checkers.Tours;
using Wayfare.Tours.Engine;

namespace Wayfare.Benchmarks.Tours;

/// <summary>
/// Time and memory as the places grow. Each size runs in a process of its own, so that its peak memory is its own.
/// </summary>
internal static class ScaleBenchmark
{
    private const int RouteCount = 10;

    private static readonly Option<int?> Places = new("--places") { Description = "Run this one size." };

    public static Command Command
    {
        get
        {
            var command = new Command("tours-scale", "The default orienteering search from 500 to 5,000 places.")
            {
                Places,
            };
            command.SetAction(RunAsync);
            return command;
        }
    }

    private static async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        if (arguments.GetValue(Places) is { } count)
        {
            Measure(count);
            return;
        }

        Console.WriteLine(
            "| Places | Layout | Iterations a second | Visits | Profit at 0.1 s | At 1 s | At 4 s | Peak memory |\n| --- | --- | --- | --- | --- | --- | --- | --- |"
        );
        foreach (var size in new[] { "500", "1000", "2000", "5000" })
        {
            using var child = Process.Start(
                "dotnet",
                [typeof(ScaleBenchmark).Assembly.Location, "tours-scale", "--places", size]
            );
            await child.WaitForExitAsync(cancellation);
        }
    }

    /// <summary>
    /// Places spread evenly over a square, with windows of two to five hours in a day of ten, and one-way travel that
    /// differs by direction.
    /// </summary>
    private static void Measure(int count)
    {
        var random = new Random(count);
        var at = Enumerable.Range(0, count).Select(_ => (X: random.Next(6_000), Y: random.Next(6_000))).ToArray();
        var windows = at.Select(_ => random.Next(28_800))
            .Select(open => new TimeWindow(open, open + random.Next(7_200, 18_000)))
            .ToArray();
        int Travel(int from, int to) =>
            (int)Math.Sqrt(Math.Pow(at[from].X - at[to].X, 2) + Math.Pow(at[from].Y - at[to].Y, 2))
            + (Math.Max(0, at[to].X - at[from].X) / 10);
        Place[] places =
        [
            .. windows.Select(window => new Place(random.Next(1, 100), random.Next(300, 1_800)) { Windows = [window] }),
        ];
        var judge = new OrienteeringCase(
            [
                .. places.Select(
                    (place, index) =>
                        new CasePlace(place.Profit, place.Duration, _ => [(windows[index].Open, windows[index].Close)])
                ),
            ],
            [.. Enumerable.Repeat(new CaseRoute(0, 0, 0, 36_000), RouteCount)],
            (from, to) => Travel(from, to),
            []
        );

        var watch = Stopwatch.StartNew();
        var solver = new Solver(
            new Problem(places, [.. Enumerable.Repeat(new RouteSpec(0, 0, 0, 36_000), RouteCount)], Travel)
        );
        var layoutSeconds = watch.Elapsed.TotalSeconds;
        solver.Solve(new SolveOptions { Iterations = 100 });
        var solutions = new[] { 0.1, 1, 4 }
            .Select(seconds =>
            {
                watch.Restart();
                var solution = solver.Solve(
                    new SolveOptions { TimeSpent = () => watch.Elapsed.TotalSeconds / seconds }
                );
                return
                    judge.Fault(
                        [.. solution.Routes.Select(visits => visits.Select(visit => visit.Place).ToArray())],
                        solution.Profit
                    )
                        is { } fault
                    ? throw new InvalidOperationException(fault)
                    : solution;
            })
            .ToList();
        using var self = Process.GetCurrentProcess();
        Console.WriteLine(
            $"| {count:N0} | {layoutSeconds:F2} s | {solutions[^1].Iterations / 4:N0} | {solutions[^1].Routes.Sum(visits => visits.Count)} | {string.Join(" | ", solutions.Select(solution => $"{solution.Profit:N0}"))} | {self.PeakWorkingSet64 >> 20} MiB |"
        );
    }
}
