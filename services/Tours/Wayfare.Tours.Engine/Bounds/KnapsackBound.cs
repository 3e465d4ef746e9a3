using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Bounds;

/// <summary>
/// An upper bound on profit in O(n²): the best fractional knapsack (Dantzig 1957) of the places within reach, with
/// the routes' time as its capacity, and again with each cap that all routes share.
/// </summary>
internal static class KnapsackBound
{
    public static long Of(Instance instance, Reachability reach)
    {
        var time = Enumerable.Range(0, instance.RouteCount).Sum(route => (double)instance.BudgetOf(route));
        var bound = Fill(instance, reach.Places, place => reach.LeastTime[place], time);
        foreach (
            var (index, cap) in instance
                .Problem.Caps.Index()
                .Where(cap => cap.Item.Route is null || instance.RouteCount == 1)
        )
            bound = Math.Min(bound, Fill(instance, reach.Places, place => instance.CapUse[index][place], cap.Limit));
        return bound;
    }

    private static long Fill(Instance instance, int[] places, Func<int, double> size, double room)
    {
        double profit = 0;
        foreach (
            var place in places
                .Where(place => instance.Profit[place] > 0)
                .OrderBy(place => size(place) / instance.Profit[place])
        )
        {
            if (size(place) > room)
                return (long)(profit + (instance.Profit[place] * room / size(place)) + 1e-6);
            profit += instance.Profit[place];
            room -= size(place);
        }

        return (long)profit;
    }
}
