using System.Runtime.CompilerServices;
using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Thesis;

/// <summary>
/// A node's slack is its latest start less its arrival. The mean is over the whole route, its start and end included.
/// </summary>
internal static class AverageSlack
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Total(Schedule schedule, int route)
    {
        var start = schedule.Instance.StartOf(route);

        // The start has the same slack as the node after it.
        long total = schedule.Latest[schedule.Next[start]] - schedule.ArriveAt(schedule.Next[start]);
        for (var node = start; node != schedule.Instance.EndOf(route); node = schedule.Next[node])
            total += schedule.Latest[schedule.Next[node]] - schedule.ArriveAt(schedule.Next[node]);
        return total;
    }

    /// <summary>The mean after an insertion that fits. Only the nodes whose times change are looked at.</summary>
    /// <param name="worthBeating">The sum is given up once the mean has fallen below this, and 0 is returned.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double After(Schedule schedule, int place, int gap, long total, double worthBeating)
    {
        var instance = schedule.Instance;
        var route = schedule.RouteOf[gap];
        var after = schedule.Next[gap];
        var windows = instance.Windows[route];
        var count = schedule.Length[route] + 3;
        var least = (worthBeating - 1) * count;
        var arrive = schedule.Leave[gap] + instance.Travel(gap, place);
        var latest = windows.LatestStart(
            place,
            schedule.Latest[after] - instance.Travel(place, after) - instance.Duration[place]
        );
        total += latest - arrive;
        for (
            int before = place, node = after;
            schedule.IsPlace(before) && total >= least;
            before = node, node = schedule.Next[node]
        )
        {
            arrive = windows.EarliestStart(before, arrive) + instance.Duration[before] + instance.Travel(before, node);
            if (arrive == schedule.ArriveAt(node))
                break;
            total -= arrive - schedule.ArriveAt(node);
        }

        for (
            int next = place, node = gap;
            schedule.IsPlace(next) && total >= least;
            next = node, node = schedule.Previous[node]
        )
        {
            var isPlace = schedule.IsPlace(node);
            var was = isPlace
                ? schedule.Latest[node]
                : schedule.Latest[schedule.Next[node]] - instance.Travel(node, schedule.Next[node]);
            latest -= instance.Travel(node, next) + instance.Duration[node];
            latest = isPlace ? windows.LatestStart(node, latest) : latest;
            if (latest == was)
                break;
            total -= was - latest;
        }

        return total < least ? 0 : Math.Max(0, (double)total / count);
    }
}
