using Google.OrTools.ConstraintSolver;
using Google.Protobuf.WellKnownTypes;
using Wayfare.Tours.Engine;

namespace Wayfare.Benchmarks.Tours;

/// <summary>
/// The same problem for OR-Tools' routing library: native matrices with no callbacks into .NET, a time dimension,
/// a penalty in proportion to its profit for each place left out, and guided local search.
/// </summary>
internal static class OrToolsModel
{
    public static (int[][] Routes, long Profit) Solve(Problem problem, double seconds)
    {
        var count = problem.Places.Count;
        var first = problem.Routes[0];
        using var manager = new RoutingIndexManager(
            count,
            problem.Routes.Count,
            [.. problem.Routes.Select(route => route.Start)],
            [.. problem.Routes.Select(route => route.End)]
        );
        using var model = new RoutingModel(manager);
        long[][] Matrix(Func<int, int, long> cell) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(from => Enumerable.Range(0, count).Select(to => cell(from, to)).ToArray()),
            ];
        model.SetArcCostEvaluatorOfAllVehicles(
            model.RegisterTransitMatrix(Matrix((from, to) => problem.Travel(from, to)))
        );

        // Where windows differ by route, each route gets a day of its own on one long time line.
        var day = problem.Places.Any(place => place.WindowsByRoute is not null) ? first.EndTime + 1L : 0;
        model.AddDimension(
            model.RegisterTransitMatrix(Matrix((from, to) => problem.Places[from].Duration + problem.Travel(from, to))),
            first.EndTime,
            first.EndTime + (day * problem.Routes.Count),
            false,
            "time"
        );
        var time = model.GetMutableDimension("time");
        foreach (var (index, route) in problem.Routes.Index())
        {
            time.CumulVar(model.Start(index)).SetValue(route.StartTime + (day * index));
            time.CumulVar(model.End(index)).SetMax(route.EndTime + (day * index));
        }

        // Leaving out a place of mean profit costs as much as travelling for a share of the budget. The shares and
        // first solutions are the best of five settings tried on the Cordeau sample and on the Chao sample.
        var hasWindows = problem.Places.Any(place => place.Windows is not null || place.WindowsByRoute is not null);
        var penaltyPerProfit =
            (hasWindows ? 0.1 : 1) * (first.EndTime - first.StartTime) / problem.Places.Average(place => place.Profit);
        foreach (
            var (index, place) in problem
                .Places.Index()
                .Where(place => place.Index != first.Start && place.Index != first.End)
        )
        {
            var node = manager.NodeToIndex(index);
            model.AddDisjunction([node], (long)(place.Profit * penaltyPerProfit));
            Restrict(model, time.CumulVar(node), node, place, day, first.EndTime);
        }

        var solution = model.SolveWithParameters(Parameters(seconds, hasWindows));
        int[][] routes =
        [
            .. problem.Routes.Select(
                (_, route) =>
                    solution is null ? [] : Visits(model, solution, route).Select(manager.IndexToNode).ToArray()
            ),
        ];
        return (routes, routes.Sum(route => route.Sum(place => (long)problem.Places[place].Profit)));
    }

    private static void Restrict(RoutingModel model, IntVar start, long node, Place place, long day, long endTime)
    {
        if (place.Windows is [var only])
            start.SetRange(only.Open, only.Close);
        foreach (var (route, windows) in (place.WindowsByRoute ?? []).Index())
        {
            if (windows is not [var window])
            {
                model.VehicleVar(node).RemoveValue(route);
                continue;
            }

            start.RemoveInterval(day * route, (day * route) + window.Open - 1);
            start.RemoveInterval((day * route) + window.Close + 1, (day * route) + endTime);
        }
    }

    private static RoutingSearchParameters Parameters(double seconds, bool hasWindows)
    {
        var parameters = operations_research_constraint_solver.DefaultRoutingSearchParameters();
        parameters.FirstSolutionStrategy = hasWindows
            ? FirstSolutionStrategy.Types.Value.ParallelCheapestInsertion
            : FirstSolutionStrategy.Types.Value.PathCheapestArc;
        parameters.LocalSearchMetaheuristic = LocalSearchMetaheuristic.Types.Value.GuidedLocalSearch;
        parameters.TimeLimit = Duration.FromTimeSpan(TimeSpan.FromSeconds(seconds));
        return parameters;
    }

    private static IEnumerable<long> Visits(RoutingModel model, Assignment solution, int route)
    {
        for (
            var node = solution.Value(model.NextVar(model.Start(route)));
            !model.IsEnd(node);
            node = solution.Value(model.NextVar(node))
        )
            yield return node;
    }
}
