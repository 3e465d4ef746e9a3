namespace Wayfare.Tours.Engine.Routing;

/// <summary>
/// Moves and swaps visits while that lowers travel, waiting between visits and the unevenness of the routes.
/// The set of visits stays the same, so no profit is lost.
/// </summary>
internal static class Balancer
{
    private const int MaxPasses = 20;

    /// <summary>A pass is cubic in the visits, so long tours get fewer.</summary>
    private const double MaxWork = 2e8;

    public static void Balance(Schedule schedule, CancellationToken cancellation)
    {
        var trial = schedule.Clone();
        var instance = schedule.Instance;
        var passes = Math.Clamp(MaxWork / Math.Pow(schedule.VisitCount, 3), 1, MaxPasses);
        var improved = true;
        for (var pass = 0; improved && pass < passes; pass++)
        {
            improved = false;
            for (var place = 0; place < instance.PlaceCount && !cancellation.IsCancellationRequested; place++)
            {
                if (schedule.RouteOf[place] != Schedule.Unvisited)
                    improved |= Relocate(schedule, trial, place) || Swap(schedule, trial, place);
            }
        }
    }

    private static bool Relocate(Schedule schedule, Schedule trial, int place)
    {
        trial.CopyFrom(schedule);
        trial.Remove(place);
        if (trial.VisitCount != schedule.VisitCount - 1)
            return false;
        var bestGap = -1;
        var lowest = Discomfort(schedule) - 1;
        for (var route = 0; route < schedule.Instance.RouteCount; route++)
        {
            for (
                var gap = schedule.Instance.StartOf(route);
                gap != schedule.Instance.EndOf(route);
                gap = trial.Next[gap]
            )
            {
                if (!trial.CanInsert(place, gap))
                    continue;
                trial.Insert(place, gap);
                var discomfort = Discomfort(trial);
                if (discomfort < lowest)
                {
                    bestGap = gap;
                    lowest = discomfort;
                }
                trial.Remove(place);
            }
        }

        if (bestGap < 0)
            return false;
        schedule.Remove(place);
        schedule.Insert(place, bestGap);
        return true;
    }

    private static bool Swap(Schedule schedule, Schedule trial, int place)
    {
        var now = Discomfort(schedule);
        for (var other = 0; other < place; other++)
        {
            if (schedule.RouteOf[other] == Schedule.Unvisited || schedule.RouteOf[other] == schedule.RouteOf[place])
                continue;
            trial.CopyFrom(schedule);
            trial.Unlink(place);
            trial.Unlink(other);
            trial.TryLink(place, schedule.Previous[other]);
            trial.TryLink(other, schedule.Previous[place]);
            trial.Retime(schedule.RouteOf[place]);
            trial.Retime(schedule.RouteOf[other]);
            if (trial.VisitCount == schedule.VisitCount && Discomfort(trial) < now - 1)
            {
                schedule.CopyFrom(trial);
                return true;
            }
        }

        return false;
    }

    /// <summary>The squares are least when every route fills the same share of its budget.</summary>
    private static double Discomfort(Schedule schedule)
    {
        var instance = schedule.Instance;
        double total = 0;
        for (var route = 0; route < instance.RouteCount; route++)
        {
            double visiting = 0;
            double waiting = 0;
            for (var node = schedule.Next[instance.StartOf(route)]; schedule.IsPlace(node); node = schedule.Next[node])
            {
                visiting += instance.Duration[node];
                waiting += schedule.Leave[node] - instance.Duration[node] - schedule.ArriveAt(node);
            }

            total +=
                schedule.TravelOf[route] + waiting + (3 * visiting * visiting / Math.Max(1, instance.BudgetOf(route)));
        }

        return total;
    }
}
