using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Thesis;

/// <summary>The five constructions of GRASP-ELS, and the ratio that they and its local search insert by.</summary>
internal sealed class ElsConstruction(Search search, SeededRandom rng)
{
    private readonly Instance instance = search.Instance;
    private readonly float[] profits = search.Instance.GreedyProfits();
    private readonly Insertions insertions = new(search.Instance);
    private readonly Dictionary<WindowTable, int[]?[]> departures = search
        .Instance.Windows.Distinct()
        .ToDictionary(table => table, _ => new int[]?[search.Instance.PlaceCount]);

    /// <summary>The best of the five. Each step picks at random among its best few choices.</summary>
    public Schedule Best(int choices)
    {
        var byProfit = Enumerable.Range(0, instance.PlaceCount).OrderByDescending(place => profits[place]).ToList();
        var routes = Enumerable.Range(0, instance.RouteCount).ToList();
        var sectors = Sectors();
        Action<Schedule>[] constructions =
        [
            schedule => routes.ForEach(route => Extend(schedule, instance.StartOf(route), choices)),
            schedule =>
            {
                routes.ForEach(route => Seed(schedule, route, byProfit));
                FillByRatio(schedule, null, null, choices);
            },
            schedule => FillInOrder(schedule, null, byProfit, choices),
            schedule =>
                routes.ForEach(route =>
                {
                    Seed(schedule, route, byProfit.Where(place => sectors[place] == route));
                    FillByRatio(schedule, route, sectors, choices);
                }),
            schedule =>
                routes.ForEach(route =>
                    FillInOrder(schedule, route, byProfit.Where(place => sectors[place] == route), choices)
                ),
        ];
        return constructions
            .Select(construct =>
            {
                var schedule = new Schedule(instance);
                construct(schedule);
                return schedule;
            })
            .MaxBy(schedule => schedule.Weight)!;
    }

    /// <summary>Grows a chain from a gap: each place goes in right after the one before.</summary>
    /// <param name="spent">The places that this schedule visits are not taken.</param>
    public void Extend(Schedule schedule, int gap, int choices = 1, Schedule? spent = null)
    {
        while (
            !search.IsOutOfTime
            && Pick(
                insertions.At(schedule, gap, (place, at) =>
                    spent?.RouteOf[place] >= 0 ? -1 : Ratio(schedule, place, at)
                ),
                choices
            )
                is { } next
        )
        {
            schedule.Insert(next.Place, gap);
            gap = next.Place;
        }
    }

    /// <summary>Profit over shift, times the number of places that could still follow.</summary>
    private double Ratio(Schedule schedule, int place, int gap)
    {
        var windows = instance.Windows[schedule.RouteOf[gap]];
        departures[windows][place] ??=
        [
            .. Enumerable
                .Range(0, instance.PlaceCount)
                .Select(next => windows.LatestStart(next, Instance.Never) - instance.Travel(place, next))
                .Order(),
        ];
        var latest = departures[windows][place]!;
        var leave =
            windows.EarliestStart(place, schedule.Leave[gap] + instance.Travel(gap, place)) + instance.Duration[place];
        var found = Array.BinarySearch(latest, leave);
        return (1.0 + latest.Length - (found < 0 ? ~found : found))
            * profits[place]
            / Math.Max(1, schedule.Shift(place, gap));
    }

    /// <summary>One of the best few. A negative value rules a candidate out.</summary>
    private Insertion? Pick(List<Insertion> candidates, int choices)
    {
        if (candidates.Count == candidates.RemoveAll(candidate => candidate.Value < 0))
            return null;

        if (choices == 1)
            return candidates.MaxBy(candidate => candidate.Value);

        return candidates
            .OrderByDescending(candidate => candidate.Value)
            .ElementAt(rng.Below(Math.Min(choices, candidates.Count)));
    }

    private void Seed(Schedule schedule, int route, IEnumerable<int> byProfit)
    {
        var seed = byProfit.FirstOrDefault(
            place => schedule.RouteOf[place] < 0 && schedule.CanInsert(place, instance.StartOf(route)),
            -1
        );
        if (seed >= 0)
            schedule.Insert(seed, instance.StartOf(route));
    }

    private void FillByRatio(Schedule schedule, int? route, int[]? sectors, int choices)
    {
        while (!search.IsOutOfTime)
        {
            var candidates = insertions.Of(
                schedule,
                (place, gap) => sectors is null || sectors[place] == route ? Ratio(schedule, place, gap) : -1,
                route
            );
            if (Pick(candidates, choices) is not { } next)
                return;
            schedule.Insert(next.Place, next.Gap);
        }
    }

    private void FillInOrder(Schedule schedule, int? onlyRoute, IEnumerable<int> byProfit, int choices)
    {
        for (var waiting = byProfit.ToList(); waiting.Count > 0; )
        {
            var place = waiting[rng.Below(Math.Min(choices, waiting.Count))];
            waiting.Remove(place);
            var gaps = Enumerable
                .Range(onlyRoute ?? 0, onlyRoute is null ? instance.RouteCount : 1)
                .SelectMany(route => schedule.VisitsOf(route).Prepend(instance.StartOf(route)));
            var cheapest = gaps.Where(gap => schedule.CanInsert(place, gap))
                .OrderBy(gap => schedule.Shift(place, gap))
                .FirstOrDefault(-1);
            if (cheapest >= 0)
                schedule.Insert(place, cheapest);
        }
    }

    /// <summary>
    /// Equal shares of the places by polar angle round the first start; without coordinates, by their order in blocks,
    /// which keeps near ones together.
    /// </summary>
    private int[] Sectors()
    {
        double Angle(int place) =>
            instance.Problem.Coordinates is not { } at
                ? place
                : Math.Atan2(
                    at[instance.PointOf[place]].Y - at[instance.Routes[0].Start].Y,
                    at[instance.PointOf[place]].X - at[instance.Routes[0].Start].X
                );
        var sectors = new int[instance.PlaceCount];
        foreach (var (rank, place) in Enumerable.Range(0, instance.PlaceCount).OrderBy(Angle).Index())
            sectors[place] = rank * instance.RouteCount / instance.PlaceCount;
        return sectors;
    }
}
