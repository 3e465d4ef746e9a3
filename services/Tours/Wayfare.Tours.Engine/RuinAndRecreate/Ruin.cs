using System.Runtime.CompilerServices;
using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.RuinAndRecreate;

/// <summary>
/// Breaks a schedule in one small area and leaves it valid. String removal follows Christiaens and Vanden Berghe,
/// "Slack Induction by String Removals for Vehicle Routing Problems" (2020).
/// </summary>
internal sealed class Ruin(Instance instance, Neighbours neighbours, SeededRandom rng)
{
    private readonly bool[] isStale = new bool[instance.RouteCount];
    private readonly int[] moved = new int[instance.PlaceCount];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Schedule schedule)
    {
        if (schedule.VisitCount == 0)
            return;

        var isDone = TryRareMove(schedule);
        if (!isDone)
        {
            RemoveStrings(schedule, AnyVisit(schedule));
            while (schedule.VisitCount > 0 && rng.Unit() < Tuning.ScatterShare)
                RemoveString(schedule, AnyVisit(schedule), 1 + rng.Below(2));
        }

        for (var route = 0; route < isStale.Length; route++)
        {
            if (isStale[route])
                schedule.Retime(route);
            isStale[route] = false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AnyVisit(Schedule schedule)
    {
        var place = rng.Below(instance.PlaceCount);
        while (schedule.RouteOf[place] == Schedule.Unvisited)
            place = rng.Below(instance.PlaceCount);
        return place;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveStrings(Schedule schedule, int seed)
    {
        var strings = rng.Below((int)Tuning.MaxStrings);
        RemoveString(schedule, seed, 1 + rng.Below((int)Tuning.MaxString));
        foreach (var place in neighbours.Of(seed))
        {
            if (strings == 0)
                break;
            if (
                schedule.RouteOf[place] == Schedule.Unvisited
                || (isStale[schedule.RouteOf[place]] && rng.Below(4) != 0)
            )
                continue;
            RemoveString(schedule, place, 1 + rng.Below((int)Tuning.MaxString));
            strings--;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveString(Schedule schedule, int place, int length)
    {
        isStale[schedule.RouteOf[place]] = true;
        for (var back = rng.Below(length); back > 0 && schedule.IsPlace(schedule.Previous[place]); back--)
            place = schedule.Previous[place];
        for (; length > 0 && schedule.IsPlace(place); length--, place = schedule.Next[place])
            schedule.Unlink(place);
    }

    /// <summary>
    /// Makes room for an unvisited place beside a neighbour. Greedy filling alone would never go that far out of its
    /// way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ForceIn(Schedule schedule)
    {
        var place = rng.Below(instance.PlaceCount);
        for (var draws = 0; draws < 3; draws++)
        {
            var rival = rng.Below(instance.PlaceCount);
            if (
                schedule.RouteOf[rival] == Schedule.Unvisited
                && (schedule.RouteOf[place] != Schedule.Unvisited || instance.Weight[rival] > instance.Weight[place])
            )
                place = rival;
        }

        if (schedule.RouteOf[place] != Schedule.Unvisited)
            return false;
        var route = rng.Below(instance.RouteCount);
        var gap = GapToForce(schedule, place, route);
        if (gap < 0)
            return false;
        isStale[route] = true;
        var leave =
            instance.Windows[route].EarliestStart(place, schedule.Leave[gap] + instance.Travel(gap, place))
            + instance.Duration[place];
        for (
            var next = schedule.Next[gap];
            schedule.IsPlace(next) && leave + instance.Travel(place, next) > schedule.Latest[next];
            next = schedule.Next[gap]
        )
            schedule.Unlink(next);
        for (var tries = 0; !schedule.TryLink(place, gap) && tries < 4 && schedule.VisitCount > 0; tries++)
        {
            var payer = AnyVisit(schedule);
            if (payer != gap)
                RemoveString(schedule, payer, 1);
        }

        if (schedule.IsPlace(gap) && rng.Below(2) == 0)
            schedule.Unlink(gap);
        return true;
    }

    /// <summary>The gap with the least detour and waiting from which the place is reached in time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int GapToForce(Schedule schedule, int place, int route)
    {
        var bestGap = -1;
        var least = int.MaxValue;
        var deadline = instance
            .Windows[route]
            .LatestStart(
                place,
                instance.Routes[route].EndTime
                    - instance.Duration[place]
                    - instance.Travel(place, instance.EndOf(route))
            );
        for (
            var gap = instance.StartOf(route);
            gap != instance.EndOf(route) && schedule.Leave[gap] <= deadline;
            gap = schedule.Next[gap]
        )
        {
            var arrivesInTime = schedule.Leave[gap] + instance.Travel(gap, place) <= deadline;
            var shift = arrivesInTime ? schedule.Shift(place, gap) : least;
            if (shift < least)
            {
                bestGap = gap;
                least = shift;
            }
        }

        return bestGap;
    }

    /// <summary>Cuts two routes where they pass close by, and joins each head to the other's tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SwapTails(Schedule schedule)
    {
        if (instance.RouteCount == 1)
            return false;
        var head = AnyVisit(schedule);
        var otherTail = NearbyVisit(schedule, head, onSameRoute: false);
        if (otherTail < 0)
            return false;
        var route = schedule.RouteOf[head];
        var otherRoute = schedule.RouteOf[otherTail];
        var tail = schedule.Next[head];
        var otherHead = schedule.Previous[otherTail];
        var firstCount = TakeTail(schedule, tail, otherHead, 0);
        var count = TakeTail(schedule, otherTail, head, firstCount);
        for (var i = 0; i < count; i++)
            schedule.TryLink(moved[i], schedule.Previous[instance.EndOf(i < firstCount ? otherRoute : route)]);
        isStale[route] = true;
        isStale[otherRoute] = true;
        RemoveString(schedule, head, 1 + rng.Below(3));
        if (schedule.IsPlace(otherHead))
            RemoveString(schedule, otherHead, 1 + rng.Below(3));
        return true;
    }

    /// <summary>Unlinks a tail, and keeps it from the first visit that its new head can reach in time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TakeTail(Schedule schedule, int tail, int newHead, int count)
    {
        for (var isReached = false; schedule.IsPlace(tail); tail = schedule.Next[tail])
        {
            isReached = isReached || schedule.Leave[newHead] + instance.Travel(newHead, tail) <= schedule.Latest[tail];
            if (isReached)
                moved[count++] = tail;
            schedule.Unlink(tail);
        }

        return count;
    }

    /// <summary>The 2-opt move: turns round the stretch between two visits that lie close by.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Reverse(Schedule schedule)
    {
        var first = AnyVisit(schedule);
        var last = NearbyVisit(schedule, first, onSameRoute: true);
        if (last < 0)
            return false;
        if (schedule.Leave[last] < schedule.Leave[first])
            (first, last) = (last, first);
        var route = schedule.RouteOf[first];
        var (gap, stop) = rng.Below(2) == 0 ? (first, schedule.Next[last]) : (schedule.Previous[first], last);
        if (
            schedule.Next[gap] == stop
            || !schedule.IsPlace(schedule.Next[gap])
            || instance.Windows[route].EarliestStart(schedule.Next[gap], schedule.Leave[schedule.Previous[stop]])
                == Instance.Never
        )
            return false;
        for (var node = schedule.Next[gap]; node != stop && schedule.IsPlace(node); )
        {
            var next = schedule.Next[node];
            schedule.Unlink(node);
            schedule.TryLink(node, gap);
            node = next;
        }

        RemoveString(schedule, first, 1 + rng.Below(3));
        if (schedule.IsPlace(stop) && schedule.RouteOf[stop] != Schedule.Unvisited)
            RemoveString(schedule, stop, 1 + rng.Below(3));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NearbyVisit(Schedule schedule, int visit, bool onSameRoute)
    {
        foreach (var place in neighbours.Of(visit))
        {
            var route = schedule.RouteOf[place];
            if (
                route != Schedule.Unvisited
                && (route == schedule.RouteOf[visit]) == onSameRoute
                && place != schedule.Next[visit]
                && place != schedule.Previous[visit]
                && rng.Below(2) == 0
            )
                return place;
        }

        return -1;
    }

    /// <summary>Tries one of the three other moves, each with its share of all iterations.</summary>
    private bool TryRareMove(Schedule schedule)
    {
        var draw = rng.Unit();
        if (draw < Tuning.TailSwapShare)
            return SwapTails(schedule);

        draw -= Tuning.TailSwapShare;
        if (draw < Tuning.ReversalShare)
            return Reverse(schedule);

        draw -= Tuning.ReversalShare;
        return draw < Tuning.ForceShare && ForceIn(schedule);
    }
}
