using System.Runtime.InteropServices;
using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Thesis;

/// <summary>
/// GRASP that also walks from each new solution towards each of a pool of elites, and back: Souffriau, Vansteenwegen,
/// Vanden Berghe and Van Oudheusden, "A Path Relinking approach for the Team Orienteering Problem" (2010). No
/// guarantee.
/// </summary>
internal sealed class PathRelinking(Search search)
{
    private const int PoolSize = 5;
    private const double MaxSimilarity = 0.9;

    private readonly Instance instance = search.Instance;
    private readonly Grasp grasp = new(search);
    private readonly List<Schedule> elites = [];

    public void Run() =>
        grasp.Run(found =>
        {
            var best = found;
            foreach (var linked in elites.SelectMany(elite => Link(found, elite).Concat(Link(elite, found))))
                best = linked.IsBetterThan(best) ? linked : best;
            Admit(best);
            search.Offer(best);
        });

    private double Similarity(Schedule one, Schedule other) =>
        2.0
        * Enumerable.Range(0, instance.PlaceCount).Count(place => one.RouteOf[place] >= 0 && other.RouteOf[place] >= 0)
        / Math.Max(1, one.VisitCount + other.VisitCount);

    private void Admit(Schedule candidate)
    {
        if (
            elites.Exists(elite => Similarity(elite, candidate) >= MaxSimilarity)
            && candidate.Weight <= elites.Max(elite => elite.Weight)
        )
            return;
        elites.Add(candidate);
        if (elites.Count > PoolSize)
            elites.Remove(elites.MinBy(elite => elite.Weight)!);
    }

    /// <summary>
    /// The local optima on the way: the guide's places go in until every route is over its budget, then the poorest go
    /// out.
    /// </summary>
    private IEnumerable<Schedule> Link(Schedule start, Schedule guide)
    {
        var toAdd = new Queue<int>(
            Enumerable
                .Range(0, instance.PlaceCount)
                .Where(place => guide.RouteOf[place] >= 0 && start.RouteOf[place] < 0)
                .OrderByDescending(place => instance.Weight[place])
        );
        for (var current = start; toAdd.Count > 0 && !search.IsOutOfTime; )
        {
            var routes = Enumerable
                .Range(0, instance.RouteCount)
                .Select(route => current.VisitsOf(route).ToList())
                .ToArray();
            var open = Enumerable.Range(0, routes.Length).ToList();
            while (open.Count > 0 && toAdd.TryDequeue(out var place))
            {
                if (current.RouteOf[place] >= 0)
                    continue;
                var (route, index) = open.SelectMany(route =>
                        Enumerable.Range(0, routes[route].Count + 1).Select(index => (route, index))
                    )
                    .MinBy(gap =>
                        instance.Detour(
                            NodeAt(routes, gap.route, gap.index - 1),
                            place,
                            NodeAt(routes, gap.route, gap.index)
                        )
                    );
                routes[route].Insert(index, place);
                if (!instance.IsOnTime(route, CollectionsMarshal.AsSpan(routes[route])))
                    open.Remove(route);
            }

            current = Restore(routes);
            grasp.Improve(current);
            yield return current;
        }
    }

    private Schedule Restore(List<int>[] routes)
    {
        var schedule = new Schedule(instance);
        foreach (var (route, visits) in routes.Index())
        {
            while (!instance.IsOnTime(route, CollectionsMarshal.AsSpan(visits)))
                visits.RemoveAt(
                    Enumerable
                        .Range(0, visits.Count)
                        .MaxBy(i =>
                            instance.Detour(NodeAt(routes, route, i - 1), visits[i], NodeAt(routes, route, i + 1))
                            / (double)instance.Weight[visits[i]]
                        )
                );
            schedule.Assign(route, CollectionsMarshal.AsSpan(visits));
        }

        return schedule;
    }

    private int NodeAt(List<int>[] routes, int route, int index)
    {
        if (index < 0)
            return instance.StartOf(route);

        return index < routes[route].Count ? routes[route][index] : instance.EndOf(route);
    }
}
