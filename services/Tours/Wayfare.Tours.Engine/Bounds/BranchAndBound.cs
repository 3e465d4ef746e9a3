using System.Runtime.InteropServices;
using Wayfare.Tours.Engine.Routing;
using Wayfare.Tours.Engine.RuinAndRecreate;

namespace Wayfare.Tours.Engine.Bounds;

/// <summary>
/// The optimum, in exponential time: a depth-first search over routes, cut by a fractional knapsack bound and by
/// dominance between states that have the same places left (Feillet, Dejax, Gendreau and Gueguen 2004).
/// </summary>
internal sealed class BranchAndBound
{
    public const int MaxPlaces = 128;

    /// <summary>About 200 MB. Past it, new states are not remembered, which costs only time.</summary>
    private const int MaxRememberedStates = 1_000_000;

    private const int IterationsForAFirstSolution = 5_000;

    private readonly Search search;
    private readonly Instance instance;

    /// <summary>
    /// The places within reach, most weight per time first. Bit i of a set stands for place i of these.
    /// </summary>
    private readonly int[] places;
    private readonly double[] leastTime;
    private readonly int[][] shortest;
    private readonly int[][] deadlines;
    private readonly UInt128[] onLaterRoutes;
    private readonly int[] capLeft;
    private readonly List<int>[] routes;
    private readonly Dictionary<State, (int Time, long Weight)> seen = [];
    private long nodes;
    private bool isCutShort;

    public BranchAndBound(Search search, Reachability reach)
    {
        this.search = search;
        instance = search.Instance;
        if (reach.Places.Length > MaxPlaces)
            throw new ProblemException(
                FormattableString.Invariant(
                    $"The exact solver takes up to {MaxPlaces} places within reach, and this problem has {reach.Places.Length}. Choose another algorithm."
                )
            );
        places = [.. reach.Places.OrderBy(place => reach.LeastTime[place] / instance.Weight[place])];
        leastTime = [.. places.Select(place => reach.LeastTime[place])];
        shortest = ShortestTimes();
        deadlines =
        [
            .. instance.Routes.Select(
                (spec, route) =>
                    places
                        .Select(place =>
                            instance
                                .Windows[route]
                                .LatestStart(
                                    place,
                                    spec.EndTime - shortest[place][instance.EndOf(route)] - instance.Duration[place]
                                )
                        )
                        .ToArray()
            ),
        ];
        onLaterRoutes = new UInt128[instance.RouteCount];
        for (var route = instance.RouteCount - 1; route > 0; route--)
            onLaterRoutes[route - 1] =
                onLaterRoutes[route]
                | InReach(
                    route,
                    instance.StartOf(route),
                    instance.Routes[route].StartTime,
                    UInt128.MaxValue >> (128 - places.Length)
                );
        capLeft = [.. instance.Problem.Caps.Select(cap => cap.Limit)];
        routes = [.. instance.Routes.Select(_ => new List<int>())];
    }

    public void Run()
    {
        BestSearch.Run(search, search.Options.Iterations ?? IterationsForAFirstSolution);
        Extend(
            0,
            instance.StartOf(0),
            instance.Routes[0].StartTime,
            0,
            UInt128.MaxValue >> (128 - places.Length),
            0,
            0
        );
        search.CountIterations(nodes);
        if (!isCutShort)
            search.UpperBound = search.Best.Profit;
    }

    /// <param name="left">The places not visited, less some that are known to be out of reach.</param>
    private void Extend(int route, int at, int time, long weight, UInt128 left, UInt128 visited, UInt128 onThisRoute)
    {
        nodes++;
        isCutShort |= nodes % 1024 == 0 && search.IsOutOfTime;
        if (isCutShort)
            return;
        var now = InReach(route, at, time, left);
        left &= now | onLaterRoutes[route];
        var hasCaps = capLeft.Length > 0;
        if (
            weight + Bound(route, time, left) <= search.Best.Weight
            || IsDominated(new State(route, at, left, hasCaps ? visited : 0, hasCaps ? onThisRoute : 0), time, weight)
        )
            return;
        for (; now != 0; now &= now - 1)
        {
            var index = (int)UInt128.TrailingZeroCount(now);
            var place = places[index];
            var bit = UInt128.One << index;
            var start = instance.Windows[route].EarliestStart(place, time + instance.Travel(at, place));
            if (start > deadlines[route][index])
                continue;
            routes[route].Add(place);
            if (Spend(route, place, 1))
                Extend(
                    route,
                    place,
                    start + instance.Duration[place],
                    weight + instance.Weight[place],
                    left & ~bit,
                    visited | bit,
                    onThisRoute | bit
                );
            Spend(route, place, -1);
            routes[route].RemoveAt(routes[route].Count - 1);
        }

        if (
            routes[route].Count > 0
            && time + instance.Travel(at, instance.EndOf(route)) > instance.Routes[route].EndTime
        )
            return;
        if (weight > search.Best.Weight)
            Keep();
        if (route + 1 < instance.RouteCount)
            Extend(
                route + 1,
                instance.StartOf(route + 1),
                instance.Routes[route + 1].StartTime,
                weight,
                left,
                visited,
                0
            );
    }

    private UInt128 InReach(int route, int at, int time, UInt128 left)
    {
        UInt128 reached = 0;
        for (; left != 0; left &= left - 1)
        {
            var index = (int)UInt128.TrailingZeroCount(left);
            if (time + shortest[at][places[index]] <= deadlines[route][index])
                reached |= UInt128.One << index;
        }

        return reached;
    }

    private long Bound(int route, int time, UInt128 left)
    {
        double room = instance.Routes[route].EndTime - time;
        for (var later = route + 1; later < instance.RouteCount; later++)
            room += instance.BudgetOf(later);
        long weight = 0;
        for (; left != 0; left &= left - 1)
        {
            var index = (int)UInt128.TrailingZeroCount(left);
            if (leastTime[index] > room)
                return weight + (long)(instance.Weight[places[index]] * room / leastTime[index] * (1 + 1e-12));
            weight += instance.Weight[places[index]];
            room -= leastTime[index];
        }

        return weight;
    }

    private bool IsDominated(State state, int time, long weight)
    {
        var isKnown = seen.TryGetValue(state, out var known);
        if (isKnown && known.Time <= time && known.Weight >= weight)
            return true;
        if (isKnown ? weight >= known.Weight : seen.Count < MaxRememberedStates)
            seen[state] = (time, weight);
        return false;
    }

    /// <summary>Says whether all caps still hold.</summary>
    private bool Spend(int route, int place, int sign)
    {
        var holds = true;
        foreach (var cap in instance.CapsOf[route])
        {
            capLeft[cap] -= sign * instance.CapUse[cap][place];
            holds &= capLeft[cap] >= 0;
        }
        return holds;
    }

    private void Keep()
    {
        var schedule = new Schedule(instance);
        foreach (var (route, visits) in routes.Index())
            schedule.Assign(route, CollectionsMarshal.AsSpan(visits));
        search.Offer(schedule);
    }

    /// <summary>Floyd and Warshall, since a way past other places may beat a direct leg.</summary>
    private int[][] ShortestTimes()
    {
        int[] used = [.. places, .. Enumerable.Range(instance.Width, 2 * instance.RouteCount)];
        var times = new int[instance.NodeCount][];
        foreach (var node in used)
            times[node] = instance.Times.Outward.AsSpan(node * instance.NodeCount, instance.NodeCount).ToArray();
        foreach (var (via, from) in places.SelectMany(via => used.Select(from => (via, from))))
        {
            foreach (var to in used)
                times[from][to] = Math.Min(times[from][to], times[from][via] + instance.Duration[via] + times[via][to]);
        }

        return times;
    }

    private readonly record struct State(int Route, int At, UInt128 Left, UInt128 Visited, UInt128 OnThisRoute);
}
