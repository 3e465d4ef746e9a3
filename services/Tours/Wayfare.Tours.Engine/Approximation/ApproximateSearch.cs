using Wayfare.Tours.Engine.Bounds;
using Wayfare.Tours.Engine.Routing;
using Wayfare.Tours.Engine.RuinAndRecreate;

namespace Wayfare.Tours.Engine.Approximation;

/// <summary>
/// The chain k-stroll, minimum excess, orienteering of Orfanos (2015), chapters 2 to 5, one route after another. It
/// guarantees 1 / (S · C · ⌈L / K⌉ + T) of the optimum, where L bounds a route's stops, K is the depth to which
/// k-stroll was exact, C counts the rows of split windows, S is 4/3 if profits were scaled, and T is 1 with several
/// routes. docs/algorithms/tours.md has the proof.
/// </summary>
internal sealed class ApproximateSearch(Search search, Reachability reach)
{
    private const int MaxPlaces = 500;
    private const double ScalingLoss = 0.25;

    private readonly Instance instance = search.Instance;

    public void Run()
    {
        if (reach.Places.Length > MaxPlaces)
            throw new ProblemException(
                FormattableString.Invariant(
                    $"The approximation takes up to {MaxPlaces} places within reach, and this problem has {reach.Places.Length}. Choose another algorithm."
                )
            );
        var schedule = new Schedule(instance);
        var ratio = Enumerable.Range(0, instance.RouteCount).Max(route => PlanRoute(schedule, route));
        if (
            !search.IsOutOfTime
            && instance.CapUse.Length == 0
            && instance.Tier.Max() == 0
            && KeepsTheTriangleInequality()
        )
            search.GuaranteedRatio = ratio + (instance.RouteCount > 1 ? 1 : 0);
        search.CountIterations(1);

        // The guarantee holds without adding the visits that still fit, but a user wants them.
        new Recreate(instance, new SeededRandom(search.Options.Seed)).Fill(schedule);
        search.Offer(schedule);
    }

    /// <summary>Returns the ratio that holds for this route, among the places still free.</summary>
    private double PlanRoute(Schedule schedule, int route)
    {
        var places = reach
            .Places.Where(place => schedule.RouteOf[place] < 0 && instance.IsOnTime(route, [place]))
            .ToArray();
        if (places.Length == 0)
            return 1;
        var profits = instance.GreedyProfits();
        var mostStops = MostStops(places, route);
        var unit = Math.Max(1, ScalingLoss * places.Max(place => profits[place]) / mostStops);
        var strolls = new KStroll(instance, [.. profits.Select(profit => (int)Math.Min(profit / unit, 1e6))]);
        var spec = instance.Routes[route];
        var hasWindows = places.Any(place =>
            instance.Windows[route].Of(place).First()
            != new TimeWindow(spec.StartTime, spec.EndTime - instance.Duration[place])
        );
        var rows = hasWindows ? WindowSplitting.Rows(instance.Windows[route], places) : Bands(places, route);

        // The orienteering step: of the paths of least excess, the one with the most units that keeps the budget.
        var best = rows.Select(row => new MinimumExcess(search, route, strolls).Paths(row).LastOrDefault())
            .MaxBy(path => path?.Units);
        schedule.Assign(route, [.. (best?.Steps() ?? []).Select(step => step.Place).Where(schedule.IsPlace)]);
        return (unit > 1 ? 1 / (1 - ScalingLoss) : 1)
            * (hasWindows ? rows.Count : 1)
            * Math.Ceiling((double)mostStops / Math.Min(mostStops, strolls.ExactStops));
    }

    /// <summary>
    /// All places as one segment, which carries the guarantee, and bands by distance from the start, within which a
    /// path may wander.
    /// </summary>
    private List<List<Segment>> Bands(int[] places, int route)
    {
        var outward = places.OrderBy(place => instance.Travel(instance.StartOf(route), place)).ToArray();
        return
        [
            .. new[] { places.Length, 1, 4, 8 }.Select(size =>
                outward.Chunk(size).Select(band => new Segment(band, 0, instance.Routes[route].EndTime)).ToList()
            ),
        ];
    }

    private int MostStops(int[] places, int route)
    {
        double room = instance.BudgetOf(route);
        var stops = 0;
        foreach (var time in places.Select(place => reach.LeastTime[place]).Order())
        {
            room -= time;
            if (room < 0)
                break;

            stops++;
        }

        return Math.Max(1, stops);
    }

    /// <summary>Whether skipping a visit never makes a route later.</summary>
    private bool KeepsTheTriangleInequality()
    {
        int[] from = [.. reach.Places, .. instance.Routes.Select((_, route) => instance.StartOf(route))];
        int[] to = [.. reach.Places, .. instance.Routes.Select((_, route) => instance.EndOf(route))];
        return from.All(before =>
            reach.Places.All(place => Array.TrueForAll(to, after => instance.Detour(before, place, after) >= 0))
        );
    }
}
