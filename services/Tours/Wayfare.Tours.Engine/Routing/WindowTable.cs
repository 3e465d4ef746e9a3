using System.Runtime.CompilerServices;

namespace Wayfare.Tours.Engine.Routing;

/// <summary>Every place's windows on one route, in flat layers: layer k holds each place's k-th window.</summary>
internal sealed class WindowTable
{
    private readonly int width;

    /// <param name="windows">For each node, sorted and disjoint.</param>
    public WindowTable(IReadOnlyList<TimeWindow[]> windows, int[] duration, int width, int blockStride)
    {
        this.width = width;
        Layers = windows.Select(list => list.Length).Append(1).Max();
        Open = new int[Layers * width];
        Close = new int[Layers * width];
        BlockEarliestLeave = new int[blockStride];
        BlockLatestLeave = new int[blockStride];
        Array.Fill(Close, -1);
        Array.Fill(BlockEarliestLeave, Instance.Never);
        Array.Fill(BlockLatestLeave, -1);
        for (var node = 0; node < windows.Count; node++)
        {
            var block = node / Instance.BlockSize;
            foreach (var (layer, window) in windows[node].Index())
            {
                (Open[(layer * width) + node], Close[(layer * width) + node]) = window;
                BlockEarliestLeave[block] = Math.Min(BlockEarliestLeave[block], window.Open + duration[node]);
                BlockLatestLeave[block] = Math.Max(BlockLatestLeave[block], window.Close + duration[node]);
            }
        }
    }

    public int Layers { get; }

    public int[] Open { get; }

    /// <summary>-1 where the place has no such window.</summary>
    public int[] Close { get; }

    public int[] BlockEarliestLeave { get; }

    public int[] BlockLatestLeave { get; }

    /// <summary>When a visit starts after an arrival, or <see cref="Instance.Never"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EarliestStart(int node, int arrive)
    {
        for (var slot = node; slot < Close.Length; slot += width)
        {
            if (arrive <= Close[slot])
                return Math.Max(arrive, Open[slot]);
        }

        return Instance.Never;
    }

    /// <summary>
    /// The last moment, no later than the deadline, at which a visit may start; negative if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LatestStart(int node, int deadline)
    {
        for (var slot = node + Close.Length - width; slot >= 0; slot -= width)
        {
            if (Open[slot] <= deadline && Close[slot] >= 0)
                return Math.Min(deadline, Close[slot]);
        }

        return -1;
    }

    public IEnumerable<TimeWindow> Of(int node) =>
        Enumerable
            .Range(0, Layers)
            .Select(layer => new TimeWindow(Open[(layer * width) + node], Close[(layer * width) + node]))
            .Where(window => window.Close >= 0);

    public bool SameAs(WindowTable other) =>
        Open.AsSpan().SequenceEqual(other.Open) && Close.AsSpan().SequenceEqual(other.Close);

    /// <summary>A place's windows on a route: clipped to the route's hours, sorted and merged.</summary>
    public static TimeWindow[] Normalise(Problem problem, int placeIndex, int route)
    {
        var place = problem.Places[placeIndex];
        var spec = problem.Routes[route];
        if (place.Route is { } only && only != route)
            return [];
        var merged = new List<TimeWindow>();
        foreach (
            var window in (
                place.WindowsByRoute?[route] ?? place.Windows ?? [new TimeWindow(0, Problem.MaxTime)]
            ).OrderBy(window => window.Open)
        )
        {
            var open = Math.Max(window.Open, spec.StartTime);
            var close = Math.Min(window.Close, spec.EndTime - place.Duration);
            if (open > close)
                continue;
            if (merged.Count > 0 && open <= merged[^1].Close)
                merged[^1] = merged[^1] with { Close = Math.Max(close, merged[^1].Close) };
            else
                merged.Add(new TimeWindow(open, close));
        }

        return [.. merged];
    }
}
