using System.Runtime.InteropServices;
using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Thesis;

/// <summary>
/// The classic moves that cut travel and keep the visits. Each makes the first move that helps, and says whether it
/// found one.
/// </summary>
internal sealed class ShorteningMoves(Instance instance)
{
    private readonly List<int> first = [];
    private readonly List<int> second = [];
    private readonly Schedule backup = new(instance);

    /// <summary>Turns a stretch of a route round.</summary>
    public bool TwoOpt(Schedule schedule)
    {
        for (var route = 0; route < instance.RouteCount; route++)
        {
            var path = PathOf(schedule, route);
            for (var i = 1; i < path.Length - 2; i++)
            {
                long turned = 0;
                for (var j = i + 1; j < path.Length - 1; j++)
                {
                    turned += Leg(path[j], path[j - 1]) - Leg(path[j - 1], path[j]);
                    if (
                        turned + Leg(path[i - 1], path[j]) + Leg(path[i], path[j + 1])
                        >= Leg(path[i - 1], path[i]) + Leg(path[j], path[j + 1])
                    )
                        continue;
                    Join(first, path.AsSpan(1..^1), []).Reverse(i - 1, j - i + 1);
                    if (TryReplace(schedule, route, route))
                        return true;
                }
            }
        }

        return false;
    }

    /// <summary>Moves one visit within its route.</summary>
    public bool OrOpt(Schedule schedule)
    {
        for (var route = 0; route < instance.RouteCount; route++)
        {
            var path = PathOf(schedule, route);
            for (var i = 1; i < path.Length - 1; i++)
            {
                var saved = instance.Detour(path[i - 1], path[i], path[i + 1]);
                for (var gap = 0; gap < path.Length - 1; gap++)
                {
                    if (gap == i || gap == i - 1 || instance.Detour(path[gap], path[i], path[gap + 1]) >= saved)
                        continue;
                    Join(first, path.AsSpan(1..i), path.AsSpan((i + 1)..^1)).Insert(gap < i ? gap : gap - 1, path[i]);
                    if (TryReplace(schedule, route, route))
                        return true;
                }
            }
        }

        return false;
    }

    /// <summary>Swaps the tails of two routes.</summary>
    public bool TwoOptStar(Schedule schedule) => AnyPair(schedule, withItself: false, (route, one, otherRoute, other) =>
        {
            for (var i = 0; i < one.Length - 1; i++)
            {
                for (var j = 0; j < other.Length - 1; j++)
                {
                    if (
                        Leg(one[i], other[j + 1]) + Leg(other[j], one[i + 1])
                        >= Leg(one[i], one[i + 1]) + Leg(other[j], other[j + 1])
                    )
                        continue;
                    Join(first, one.AsSpan(1, i), other.AsSpan((j + 1)..^1));
                    Join(second, other.AsSpan(1, j), one.AsSpan((i + 1)..^1));
                    if (TryReplace(schedule, route, otherRoute))
                        return true;
                }
            }

            return false;
        });

    /// <summary>Swaps two visits that are not neighbours.</summary>
    public bool Exchange(Schedule schedule) => AnyPair(schedule, withItself: true, (route, one, otherRoute, other) =>
        {
            long Around(int[] path, int at, int place) => Leg(path[at - 1], place) + Leg(place, path[at + 1]);
            for (var i = 1; i < one.Length - 1; i++)
            {
                for (var j = route == otherRoute ? i + 2 : 1; j < other.Length - 1; j++)
                {
                    if (
                        Around(one, i, other[j]) + Around(other, j, one[i])
                        >= Around(one, i, one[i]) + Around(other, j, other[j])
                    )
                        continue;
                    Join(first, one.AsSpan(1..^1), [])[i - 1] = other[j];
                    (route == otherRoute ? first : Join(second, other.AsSpan(1..^1), []))[j - 1] = one[i];
                    if (TryReplace(schedule, route, otherRoute))
                        return true;
                }
            }

            return false;
        });

    private static List<int> Join(List<int> list, ReadOnlySpan<int> head, ReadOnlySpan<int> tail)
    {
        list.Clear();
        list.AddRange(head);
        list.AddRange(tail);
        return list;
    }

    private long Leg(int from, int to) => instance.Travel(from, to);

    private int[] PathOf(Schedule schedule, int route) =>
        [instance.StartOf(route), .. schedule.VisitsOf(route), instance.EndOf(route)];

    private bool AnyPair(Schedule schedule, bool withItself, Func<int, int[], int, int[], bool> tryMoves)
    {
        var paths = Enumerable.Range(0, instance.RouteCount).Select(route => PathOf(schedule, route)).ToArray();
        return paths
            .Index()
            .Any(one =>
                paths
                    .Index()
                    .Skip(withItself ? one.Index : one.Index + 1)
                    .Any(other => tryMoves(one.Index, one.Item, other.Index, other.Item))
            );
    }

    /// <summary>Gives one or two routes the visits of the scratch lists, if all fit and travel really falls.</summary>
    private bool TryReplace(Schedule schedule, int route, int otherRoute)
    {
        if (
            !instance.IsOnTime(route, CollectionsMarshal.AsSpan(first))
            || (otherRoute != route && !instance.IsOnTime(otherRoute, CollectionsMarshal.AsSpan(second)))
        )
            return false;
        backup.CopyFrom(schedule);
        schedule.Clear(otherRoute);
        schedule.Assign(route, CollectionsMarshal.AsSpan(first));
        if (otherRoute != route)
            schedule.Assign(otherRoute, CollectionsMarshal.AsSpan(second));
        if (schedule.IsBetterThan(backup))
            return true;
        schedule.CopyFrom(backup);
        return false;
    }
}
