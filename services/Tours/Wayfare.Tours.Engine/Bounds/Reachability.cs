using System.Runtime.CompilerServices;
using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Bounds;

/// <summary>Which places a route can reach at all, and the least time that each takes out of any route.</summary>
internal sealed class Reachability
{
    /// <summary>Above this, the shortest paths would cost more than a search; windows alone then decide.</summary>
    private const int MaxPlacesForShortestPaths = 1_000;

    private readonly Instance instance;

    public Reachability(Instance instance)
    {
        this.instance = instance;
        var fromStart = new Dictionary<int, int[]>();
        var toEnd = new Dictionary<int, int[]>();
        var earliest = new int[instance.PlaceCount];
        var latest = new int[instance.PlaceCount];
        Array.Fill(earliest, Instance.Never);
        Array.Fill(latest, -1);
        foreach (var (route, spec) in instance.Routes.Index())
        {
            var there = fromStart.GetValueOrDefault(spec.Start)
                ?? Shortest(instance.StartOf(route), instance.Times.Outward);
            fromStart[spec.Start] = there;
            var back = toEnd.GetValueOrDefault(spec.End) ?? Shortest(instance.EndOf(route), instance.Times.Inward);
            toEnd[spec.End] = back;
            for (var place = 0; place < instance.PlaceCount; place++)
            {
                var first = instance.Windows[route].EarliestStart(place, spec.StartTime + there[place]);
                var last = instance
                    .Windows[route]
                    .LatestStart(place, spec.EndTime - back[place] - instance.Duration[place]);
                if (first <= last)
                {
                    earliest[place] = Math.Min(earliest[place], first);
                    latest[place] = Math.Max(latest[place], last);
                }
            }
        }

        Places = [.. Enumerable.Range(0, instance.PlaceCount).Where(place => latest[place] >= 0)];
        LeastTime = new double[instance.PlaceCount];
        foreach (var place in Places)
            LeastTime[place] = instance.Duration[place] + (TwoCheapestLegs(place, earliest, latest) / 2.0);
    }

    public int[] Places { get; }

    /// <summary>
    /// The visit and half of its two cheapest legs. Over a route these add up to no more than its budget.
    /// </summary>
    public double[] LeastTime { get; }

    /// <summary>Dijkstra's algorithm, counting the visits on the way, since a detour may beat a direct leg.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Shortest(int source, int[] rows)
    {
        var count = instance.PlaceCount;
        if (count > MaxPlacesForShortestPaths)
            return new int[count];
        var time = rows.AsSpan(source * instance.NodeCount, count).ToArray();
        var settled = new bool[count];
        for (var round = 0; round < count; round++)
        {
            var nearest = -1;
            for (var place = 0; place < count; place++)
            {
                if (!settled[place] && (nearest < 0 || time[place] < time[nearest]))
                    nearest = place;
            }

            settled[nearest] = true;
            for (var place = 0; place < count; place++)
                time[place] = Math.Min(
                    time[place],
                    time[nearest] + instance.Duration[nearest] + rows[(nearest * instance.NodeCount) + place]
                );
        }

        return time;
    }

    /// <summary>The legs in and out go to two different places, or to a route's start and end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TwoCheapestLegs(int place, int[] earliest, int[] latest)
    {
        var into = new TwoLeast();
        var outOf = new TwoLeast();
        for (var route = 0; route < instance.RouteCount; route++)
        {
            into.Add(instance.Travel(instance.StartOf(route), place), instance.StartOf(route));
            outOf.Add(instance.Travel(place, instance.EndOf(route)), instance.EndOf(route));
        }

        var row = place * instance.NodeCount;
        foreach (var other in Places)
        {
            var arriving = instance.Times.Inward[row + other];
            var leaving = instance.Times.Outward[row + other];
            if (other != place && earliest[other] + instance.Duration[other] + arriving <= latest[place])
                into.Add(arriving, other);
            if (other != place && earliest[place] + instance.Duration[place] + leaving <= latest[other])
                outOf.Add(leaving, other);
        }

        return into.Node != outOf.Node
            ? into.Least + outOf.Least
            : Math.Min(into.Least + outOf.Second, into.Second + outOf.Least);
    }

    private struct TwoLeast()
    {
        public int Least = Instance.Never;
        public int Second = Instance.Never;
        public int Node = -1;

        public void Add(int time, int node)
        {
            if (time < Least)
            {
                Second = Least;
                Least = time;
                Node = node;
            }
            else if (time < Second)
                Second = time;
        }
    }
}
