using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Thesis;

/// <summary>
/// Randomised constructions, each improved by generations of perturbed children under a variable neighbourhood descent:
/// Labadie, Melechovský and Wolfler Calvo, "Hybridized evolutionary local search algorithm for the team orienteering
/// problem with time windows" (2011). No guarantee.
/// </summary>
internal sealed class GraspEls
{
    private const int Starts = 5;
    private const int Generations = 20;
    private const int Children = 5;
    private const int MaxReplaced = 3;
    private const int MaxPerturbation = 6;
    private const int RandomChoices = 3;

    private readonly Search search;
    private readonly Instance instance;
    private readonly SeededRandom rng;
    private readonly ElsConstruction construction;
    private readonly ShorteningMoves moves;
    private readonly Schedule trial;
    private readonly Schedule bestTrial;

    public GraspEls(Search search)
    {
        this.search = search;
        instance = search.Instance;
        rng = new SeededRandom(search.Options.Seed);
        construction = new ElsConstruction(search, rng);
        moves = new ShorteningMoves(instance);
        trial = new Schedule(instance);
        bestTrial = new Schedule(instance);
    }

    public void Run()
    {
        for (var start = 0; start < Starts && !search.HasVisitedAll && search.NextIteration(); start++)
        {
            var parent = Descend(construction.Best(start == 0 ? 1 : RandomChoices));
            search.Offer(parent);
            for (
                int generation = 0, strength = 1;
                generation < Generations && !search.HasVisitedAll && search.NextIteration();
                generation++
            )
            {
                var child = Enumerable
                    .Range(0, Children)
                    .Select(_ => Descend(Perturb(parent, strength)))
                    .MaxBy(schedule => schedule.Weight)!;
                (parent, strength) =
                    child.Weight > parent.Weight ? (child, 1) : (parent, Math.Min(MaxPerturbation, strength + 1));
                search.Offer(parent);
            }
        }
    }

    private Schedule Descend(Schedule schedule)
    {
        while (!search.IsOutOfTime)
        {
            if (
                !moves.TwoOpt(schedule)
                && !moves.OrOpt(schedule)
                && !moves.TwoOptStar(schedule)
                && !moves.Exchange(schedule)
                && !Enumerable.Range(0, MaxReplaced + 1).Any(length => ReplaceString(schedule, length))
            )
            {
                break;
            }
        }

        return schedule;
    }

    /// <summary>
    /// The best swap of this many consecutive visits for a chain of unvisited places, if any is a gain.
    /// </summary>
    private bool ReplaceString(Schedule schedule, int length)
    {
        bestTrial.CopyFrom(schedule);
        for (var route = 0; route < instance.RouteCount; route++)
        {
            var visits = schedule.VisitsOf(route);
            for (var first = 0; first + length <= visits.Length && !search.IsOutOfTime; first++)
            {
                trial.CopyFrom(schedule);
                construction.Extend(trial, Cut(trial, route, visits, first, length));
                if (trial.Weight > bestTrial.Weight)
                    bestTrial.CopyFrom(trial);
            }
        }

        var isGain = bestTrial.Weight > schedule.Weight;
        schedule.CopyFrom(bestTrial);
        return isGain;
    }

    /// <summary>
    /// Cuts a random string from every route, then fills the holes with chains, the most profitable chain first.
    /// </summary>
    private Schedule Perturb(Schedule parent, int strength)
    {
        var child = parent.Clone();
        var holes = Enumerable
            .Range(0, instance.RouteCount)
            .Select(route =>
            {
                var visits = child.VisitsOf(route);
                var length = Math.Min(strength, visits.Length);
                return Cut(child, route, visits, rng.Below(visits.Length - length + 1), length);
            })
            .ToList();
        while (holes.Count > 0)
        {
            var hole = holes.MaxBy(gap =>
            {
                trial.CopyFrom(child);
                construction.Extend(trial, gap, spent: parent);
                return trial.Weight;
            });
            construction.Extend(child, hole, spent: parent);
            holes.Remove(hole);
        }

        return child;
    }

    /// <summary>Removes a string and returns the gap that it leaves.</summary>
    private int Cut(Schedule schedule, int route, int[] visits, int first, int length)
    {
        foreach (var place in visits.AsSpan(first, length))
            schedule.Unlink(place);
        schedule.Retime(route);
        return first > 0 && schedule.RouteOf[visits[first - 1]] == route ? visits[first - 1] : instance.StartOf(route);
    }
}
