using System.Diagnostics;
using Wayfare.Contracts;
using Wayfare.Tours.Engine;
using Wayfare.Tours.Travel;

namespace Wayfare.Tours.Planning;

/// <summary>A visit, or lunch if there is no candidate.</summary>
internal sealed record Stop(Waypoint Waypoint, Candidate? Candidate);

/// <summary>
/// Puts some days and sights to the engine. Lunch is a choice of one among a few spots spread over the city,
/// ranked below the must-sees and above all other sights.
/// </summary>
internal sealed class DaySearch
{
    private const int TopProfit = 10_000;

    /// <summary>A visit of the earlier plan gives way to a new one only if that is a hundred times as good.</summary>
    private const int KeptFactor = 100;

    private const int LunchSpotsPerDay = 10;
    private const int LunchSpotSpacingMinutes = 6;

    private readonly PlanScope scope;
    private readonly IReadOnlyList<DayFrame> days;
    private readonly List<(Stop Stop, Place Place)> points = [];
    private readonly Solver solver;

    /// <param name="settled">The visits outside this search, which use up budget and caps.</param>
    /// <param name="kept">The visits of the earlier plan, with the day on which each is to stay.</param>
    public DaySearch(
        PlanScope scope,
        IReadOnlyList<DayFrame> days,
        IReadOnlyList<Candidate> candidates,
        IReadOnlyList<(DateOnly, TourVisit)> settled,
        IReadOnlyDictionary<string, DayFrame> kept,
        bool withLunch = true
    )
    {
        this.scope = scope;
        this.days = days;
        var topScore = Math.Max(double.Epsilon, candidates.Select(candidate => candidate.Score).DefaultIfEmpty().Max());
        points.AddRange(
            days.SelectMany(day => new[] { day.From, day.To }).Select(spot => (new Stop(spot, null), new Place()))
        );
        points.AddRange(
            candidates.Select(candidate =>
                (
                    new Stop(candidate.Sight.Waypoint, candidate),
                    PlaceOf(candidate, topScore, kept.GetValueOrDefault(candidate.View.Id))
                )
            )
        );
        var firstLunch = points.Count;
        foreach (var (route, day) in days.Index().Where(day => withLunch && day.Item.LunchWindow is not null))
        {
            var lunch = new Place(0, scope.Wishes.Lunch!.Minutes)
            {
                Windows = [day.LunchWindow!.Value],
                Route = route,
                Priority = 1,
            };
            points.AddRange(LunchSpots(day, candidates).Select(spot => (new Stop(spot, null), lunch)));
        }

        int[] isLunch = [.. points.Select((_, index) => index >= firstLunch ? 1 : 0)];
        var caps = scope
            .Limits.Where(limit => limit.Day is null || days.Contains(limit.Day))
            .Select(limit => new Cap(
                limit.LeftAfter(settled),
                [.. points.Select(point => point.Stop.Candidate is { } candidate ? limit.UseOf(candidate) : 0)],
                RouteOf(limit.Day)
            ))
            .Concat(days.Select((_, route) => new Cap(1, isLunch, route)));
        RouteSpec[] routes =
        [
            .. days.Select((day, route) => new RouteSpec(2 * route, (2 * route) + 1, day.FirstMinute, day.LastMinute)),
        ];
        solver = new Solver(
            new Problem([.. points.Select(point => point.Place)], routes, (from, to) =>
                scope.Travel.Minutes(points[from].Stop.Waypoint, points[to].Stop.Waypoint)
            )
            {
                Caps = [.. caps.Where(cap => cap.Use.Any(use => use > 0))],
            }
        );
    }

    /// <summary>Each day's stops in order. With no iterations, it only repairs and fills the start.</summary>
    public Dictionary<DayFrame, List<Stop>> Run(
        PlanEffort effort,
        Dictionary<DayFrame, List<Stop>>? start,
        bool balances,
        CancellationToken cancellation
    )
    {
        var watch = Stopwatch.StartNew();
        var solution = solver.Solve(
            new SolveOptions
            {
                Iterations = effort.Iterations,
                TimeSpent = () => effort.ShareSpent(watch.Elapsed),
                Seed = scope.Wishes.Seed ?? 1,
                Balance = balances,
                WarmStart =
                [
                    .. days.Select(
                        (day, route) =>
                            (start?.GetValueOrDefault(day) ?? []).Select(stop => IndexOf(stop, route)).ToArray()
                    ),
                ],
            },
            cancellation
        );
        cancellation.ThrowIfCancellationRequested();
        return days.Zip(solution.Routes)
            .ToDictionary(pair => pair.First, pair => pair.Second.Select(visit => points[visit.Place].Stop).ToList());
    }

    public List<Stop> LunchesOn(DayFrame day) =>
        [
            .. points
                .Where(point => point.Place.Priority > 0 && point.Place.Route == RouteOf(day))
                .Select(point => point.Stop),
        ];

    private int? RouteOf(DayFrame? day) =>
        days.Index().Where(entry => entry.Item == day).Select(entry => (int?)entry.Index).FirstOrDefault();

    /// <summary>For lunch, the nearest of this day's spots.</summary>
    private int IndexOf(Stop stop, int route) =>
        stop.Candidate is not null
            ? points.FindIndex(point => ReferenceEquals(point.Stop.Candidate, stop.Candidate))
            : Enumerable
                .Range(0, points.Count)
                .Where(index => points[index].Place.Priority > 0 && points[index].Place.Route == route)
                .OrderBy(index =>
                    points[index].Stop.Waypoint.Position.ToPoint().MetersTo(stop.Waypoint.Position.ToPoint())
                )
                .FirstOrDefault(-1);

    private Place PlaceOf(Candidate candidate, double topScore, DayFrame? keptOn) =>
        new(
            Math.Max(1, (int)Math.Round(TopProfit * (candidate.Score / topScore))) * (keptOn is null ? 1 : KeptFactor),
            candidate.Minutes
        )
        {
            WindowsByRoute =
            [
                .. days.Select(day => candidate.WindowsOn(day, scope.City).Select(open => open.Window).ToArray()),
            ],
            Required = candidate.IsRequired,
            Route = candidate.IsRequired ? null : RouteOf(keptOn),
        };

    private List<Waypoint> LunchSpots(DayFrame day, IReadOnlyList<Candidate> candidates)
    {
        var ranked = candidates
            .Where(candidate => scope.FitsAlone(candidate, day))
            .OrderByDescending(candidate => candidate.Score)
            .ToList();
        var earlier = ranked.Where(candidate => candidate.View.Position == day.Earlier?.Lunch?.Position).Take(1);
        List<Waypoint> spots =
        [
            .. earlier
                .Concat(ranked.Where(candidate => candidate.IsRequired).Take(2 * LunchSpotsPerDay))
                .Select(candidate => candidate.Sight.Waypoint)
                .Append(day.From)
                .Append(day.To)
                .Distinct(),
        ];
        var most = spots.Count + LunchSpotsPerDay;
        foreach (var spot in ranked.Select(candidate => candidate.Sight.Waypoint).TakeWhile(_ => spots.Count < most))
        {
            if (spots.TrueForAll(other => scope.Travel.Minutes(other, spot) >= LunchSpotSpacingMinutes))
                spots.Add(spot);
        }

        return spots;
    }
}
