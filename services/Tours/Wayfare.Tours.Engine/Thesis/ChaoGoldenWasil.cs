using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Thesis;

/// <summary>
/// Record-to-record travel over two-point exchanges, one-point moves and 2-opt, with two kinds of restart: Chao, Golden
/// and Wasil, "The team orienteering problem" (1996). No guarantee.
/// </summary>
internal sealed class ChaoGoldenWasil(Search search)
{
    private const int OuterLoops = 50;
    private const int InnerLoops = 10;
    private const int MaxLoopsWithoutRecord = 5;
    private const int SeedPoints = 5;

    private readonly Instance instance = search.Instance;
    private readonly ShorteningMoves moves = new(search.Instance);

    /// <summary>The places inside the ellipse.</summary>
    private readonly int[] places =
    [
        .. Enumerable.Range(0, search.Instance.PlaceCount).Where(place => search.Instance.IsOnTime(0, [place])),
    ];
    private CgwPaths paths = new(search.Instance);
    private long record;
    private double deviation;

    private double Threshold => record * (1 - deviation);

    public void Run()
    {
        if (!instance.RoutesAreAlike || instance.CapUse.Length > 0)
            throw new ProblemException(
                "Chao, Golden and Wasil's heuristic swaps whole routes, so they must all be alike, with no caps and no pins. Choose another algorithm."
            );
        paths = Initialise();
        NoteRecord();
        var loops = Improve(0.05);
        Demote(loops, (path, index) => instance.Weight[path.Visits[index]] / Math.Max(1.0, path.DetourOf(index)));
        Improve(0.025);
    }

    /// <summary>
    /// Each choice of far points seeds the routes, and the cheapest insertions follow. The best choice is kept.
    /// </summary>
    private CgwPaths Initialise()
    {
        var farthest = places
            .OrderByDescending(place => instance.Detour(instance.StartOf(0), place, instance.EndOf(0)))
            .Take(Math.Max(SeedPoints, instance.RouteCount))
            .ToArray();
        var choices =
            instance.RouteCount >= farthest.Length
                ? [farthest]
                : Enumerable
                    .Range(0, 1 << farthest.Length)
                    .Where(bits => int.PopCount(bits) == instance.RouteCount)
                    .Select(bits => farthest.Where((_, index) => ((bits >> index) & 1) == 1).ToArray());
        var insertions = new Insertions(instance);
        var best = choices
            .Select(seeds =>
            {
                var schedule = new Schedule(instance);
                foreach (var (route, seed) in seeds.Index())
                    schedule.Insert(seed, instance.StartOf(route));
                while (
                    !search.IsOutOfTime
                    && insertions.Of(schedule, (place, gap) => schedule.Shift(place, gap)) is { Count: > 0 } candidates
                )
                {
                    var cheapest = candidates.MinBy(candidate => candidate.Value);
                    schedule.Insert(cheapest.Place, cheapest.Gap);
                }

                return schedule;
            })
            .MaxBy(schedule => schedule.Weight)!;
        var start = new CgwPaths(instance);
        start.Replace(
            [],
            [.. Enumerable.Range(0, instance.RouteCount).Select(route => new CgwPath(instance, best.VisitsOf(route)))]
        );
        foreach (var place in places.Where(place => best.RouteOf[place] < 0).TakeWhile(_ => !search.IsOutOfTime))
            start.Place(place, start.All);
        return start;
    }

    /// <summary>Returns the number of outer loops that it ran.</summary>
    private int Improve(double allowedLoss)
    {
        deviation = allowedLoss;
        var loop = 1;
        for (var withoutRecord = 0; loop <= OuterLoops && !search.HasVisitedAll && search.NextIteration(); loop++)
        {
            var before = record;
            for (var inner = 0; inner < InnerLoops && !search.IsOutOfTime; inner++)
            {
                var hasMoved = ExchangeTwoPoints() | MoveOnePoint();
                CleanUp();
                if (!hasMoved)
                    break;
            }

            withoutRecord = record > before ? 0 : withoutRecord + 1;
            if (withoutRecord == MaxLoopsWithoutRecord)
                break;
            Demote(loop, (path, index) => instance.Weight[path.Visits[index]]);
        }

        return loop;
    }

    private bool ExchangeTwoPoints()
    {
        var hasMoved = false;
        foreach (var leaving in paths.Top.SelectMany(path => path.Visits).ToList().TakeWhile(_ => !search.IsOutOfTime))
        {
            var top = paths.PathOf(leaving);
            if (paths.Top.Contains(top) && top.Without(leaving) is { } shorter)
                hasMoved |= MakeBest(
                    paths.Rest.SelectMany(other =>
                        other.Visits.Select(joining => Exchange(top, shorter, leaving, other, joining))
                    )
                );
        }

        return hasMoved;
    }

    private Move? Exchange(CgwPath top, CgwPath shorter, int leaving, CgwPath other, int joining)
    {
        if (shorter.With(joining) is not { } joined || other.Without(joining) is not { } rest)
            return null;

        return new Move(
            [top, other],
            rest.With(leaving) is { } taken ? [joined, taken] : [joined, rest, new CgwPath(instance, [leaving])]
        );
    }

    private bool MoveOnePoint()
    {
        var hasMoved = false;
        foreach (var place in places.TakeWhile(_ => !search.IsOutOfTime))
        {
            var from = paths.PathOf(place);
            if (from.Without(place) is { } shorter)
                hasMoved |= MakeBest(
                    paths
                        .All.Where(path => path != from)
                        .Select(to => to.With(place) is { } longer ? new Move([from, to], [shorter, longer]) : null)
                );
        }

        return hasMoved;
    }

    /// <summary>
    /// Makes the first move that gains, or else the one that loses least, if it stays near enough to the record.
    /// </summary>
    private bool MakeBest(IEnumerable<Move?> candidates)
    {
        var best = (Move?)null;
        var bestScore = long.MinValue;
        var now = paths.Score;
        foreach (var move in candidates.OfType<Move>())
        {
            var score = paths.ScoreAfter(move.Old, move.Fresh);
            if (score > bestScore)
            {
                best = move;
                bestScore = score;
            }
            if (bestScore > now)
                break;
        }

        if (
            best is null
            || (bestScore <= now && bestScore < Threshold)
            || !Array.TrueForAll(best.Fresh, path => instance.IsOnTime(0, path.Visits))
        )
            return false;
        paths.Replace(best.Old, best.Fresh);
        NoteRecord();
        return true;
    }

    private void CleanUp()
    {
        var schedule = ToSchedule();
        while (!search.IsOutOfTime && moves.TwoOpt(schedule))
            search.Offer(schedule);
        paths.Replace(
            [.. paths.Top],
            [
                .. Enumerable
                    .Range(0, instance.RouteCount)
                    .Select(route => new CgwPath(instance, schedule.VisitsOf(route))),
            ]
        );
    }

    /// <summary>Moves the points that are worth least from the top paths to the others.</summary>
    private void Demote(int count, Func<CgwPath, int, double> worth)
    {
        foreach (
            var place in paths
                .Top.SelectMany(path => path.Visits.Select((place, index) => (place, Worth: worth(path, index))))
                .OrderBy(point => point.Worth)
                .Take(count)
                .Select(point => point.place)
                .ToList()
        )
        {
            var path = paths.PathOf(place);
            if (path.Without(place) is not { } shorter || !instance.IsOnTime(0, [place]))
                continue;
            var rest = paths.Rest.Where(other => other != path).ToList();
            paths.Replace([path], [shorter]);
            paths.Place(place, rest);
        }
    }

    private void NoteRecord()
    {
        if (paths.Score <= record)
            return;
        record = paths.Score;
        search.Offer(ToSchedule());
    }

    private Schedule ToSchedule()
    {
        var schedule = new Schedule(instance);
        foreach (var (route, path) in paths.Top.Index())
            schedule.Assign(route, path.Visits);
        return schedule;
    }

    private sealed record Move(CgwPath[] Old, CgwPath[] Fresh);
}
