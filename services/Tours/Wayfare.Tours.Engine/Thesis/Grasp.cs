using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Thesis;

/// <summary>
/// Builds routes from random picks among the better insertions, improves them by 2-opt, swap, replace and insert, and
/// starts again: Souffriau, Vansteenwegen, Vanden Berghe and Van Oudheusden, "A Greedy Randomised Adaptive Search
/// Procedure for the Team Orienteering Problem" (2008). No guarantee.
/// </summary>
internal sealed class Grasp(Search search)
{
    private const int MaxRoundsWithoutGain = 100;

    private readonly Instance instance = search.Instance;
    private readonly float[] profits = search.Instance.GreedyProfits();
    private readonly SeededRandom rng = new(search.Options.Seed);
    private readonly Insertions insertions = new(search.Instance);
    private readonly ShorteningMoves moves = new(search.Instance);
    private readonly Schedule trial = new(search.Instance);

    /// <param name="afterEachRound">Gets the round's local optimum.</param>
    public void Run(Action<Schedule>? afterEachRound = null)
    {
        for (
            var withoutGain = 0;
            withoutGain < MaxRoundsWithoutGain && !search.HasVisitedAll && search.NextIteration();

        )
        {
            var before = search.Best.Weight;
            var schedule = new Schedule(instance);
            Insert(schedule, greediness: rng.Unit());
            Improve(schedule);
            search.Offer(schedule);
            afterEachRound?.Invoke(schedule);
            withoutGain = search.Best.Weight > before ? 0 : withoutGain + 1;
        }
    }

    public void Improve(Schedule schedule)
    {
        while (!search.IsOutOfTime)
        {
            if (
                !moves.TwoOpt(schedule)
                && !moves.Exchange(schedule)
                && !(Replace(schedule) | Insert(schedule, greediness: 1))
            )
                return;
        }
    }

    /// <summary>
    /// Until nothing fits, makes a random insertion of those whose profit per added time passes the threshold.
    /// </summary>
    private bool Insert(Schedule schedule, double greediness)
    {
        var before = schedule.VisitCount;
        while (
            !search.IsOutOfTime
            && insertions.Of(schedule, (place, gap) =>
                profits[place] / Math.Max(1.0, instance.Detour(gap, place, schedule.Next[gap]))
            )
                is { Count: > 0 } candidates
        )
        {
            var least = candidates.Min(candidate => candidate.Value);
            var most = candidates.Max(candidate => candidate.Value);
            candidates.RemoveAll(candidate => candidate.Value < Math.Min(most, least + (greediness * (most - least))));
            var chosen = candidates[rng.Below(candidates.Count)];
            schedule.Insert(chosen.Place, chosen.Gap);
        }

        return schedule.VisitCount > before;
    }

    /// <summary>
    /// Gives each visit's time to the most profitable unvisited place that fits its route, if that is a gain.
    /// </summary>
    private bool Replace(Schedule schedule)
    {
        var before = schedule.Weight;
        for (var place = 0; place < instance.PlaceCount && !search.IsOutOfTime; place++)
        {
            var route = schedule.RouteOf[place];
            if (route < 0)
                continue;
            trial.CopyFrom(schedule);
            trial.Remove(place);
            if (
                insertions.Of(
                    trial,
                    (other, gap) => profits[other] - (trial.Shift(other, gap) / (double)Instance.Never),
                    route
                )
                is not { Count: > 0 } candidates
            )
                continue;
            var best = candidates.MaxBy(candidate => candidate.Value);
            trial.Insert(best.Place, best.Gap);
            if (trial.Weight > schedule.Weight)
                schedule.CopyFrom(trial);
        }

        return schedule.Weight > before;
    }
}
