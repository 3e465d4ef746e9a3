using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Thesis;

/// <summary>A path that is on time. It never changes; a move makes a new one.</summary>
internal sealed class CgwPath(Instance instance, int[] visits)
{
    public int[] Visits => visits;

    public long Weight { get; } = visits.Sum(place => instance.Weight[place]);

    /// <summary>Travel and visits, without waiting.</summary>
    public long Busy { get; } = BusyTime(instance, visits);

    public int DetourOf(int index) => instance.Detour(NodeAt(index - 1), visits[index], NodeAt(index + 1));

    /// <summary>The path with the place at its cheapest position that is on time; null if there is none.</summary>
    public CgwPath? With(int place)
    {
        var best = (int[]?)null;
        var room = instance.BudgetOf(0) - Busy + 1;
        for (var index = 0; index <= visits.Length; index++)
        {
            var detour = instance.Detour(NodeAt(index - 1), place, NodeAt(index));
            if (detour >= room)
                continue;
            int[] longer = [.. visits.AsSpan(0, index), place, .. visits.AsSpan(index)];
            if (instance.IsOnTime(0, longer))
            {
                best = longer;
                room = detour;
            }
        }

        return best is null ? null : new CgwPath(instance, best);
    }

    /// <summary>Null in the rare case that the shortcut is slower, and late.</summary>
    public CgwPath? Without(int place)
    {
        var rest = Array.FindAll(visits, other => other != place);
        return instance.IsOnTime(0, rest) ? new CgwPath(instance, rest) : null;
    }

    private static long BusyTime(Instance instance, int[] visits)
    {
        var busy = 0L;
        var at = instance.StartOf(0);
        foreach (var place in visits)
        {
            busy = busy + instance.Travel(at, place) + instance.Duration[place];
            at = place;
        }
        return busy + instance.Travel(at, instance.EndOf(0));
    }

    private int NodeAt(int index)
    {
        if (index < 0)
            return instance.StartOf(0);

        return index < visits.Length ? visits[index] : instance.EndOf(0);
    }
}

/// <summary>
/// Every place within reach on some path. The most profitable paths, one for each route, are the solution.
/// </summary>
internal sealed class CgwPaths(Instance instance)
{
    private readonly List<CgwPath> paths = [];

    public CgwPath Empty { get; } = new(instance, []);

    public IReadOnlyList<CgwPath> All => paths;

    public IEnumerable<CgwPath> Top => paths.Take(instance.RouteCount);

    public IEnumerable<CgwPath> Rest => paths.Skip(instance.RouteCount);

    public long Score => Top.Sum(path => path.Weight);

    public CgwPath PathOf(int place) => paths.Find(path => path.Visits.Contains(place))!;

    public long ScoreAfter(CgwPath[] old, CgwPath[] fresh) =>
        paths
            .Take(instance.RouteCount + old.Length)
            .Where(path => !old.Contains(path))
            .Concat(fresh)
            .Select(path => path.Weight)
            .OrderDescending()
            .Take(instance.RouteCount)
            .Sum();

    public void Replace(CgwPath[] old, CgwPath[] fresh)
    {
        paths.RemoveAll(old.Contains);
        foreach (var path in fresh.Where(path => path.Visits.Length > 0))
            paths.Insert(paths.FindLastIndex(other => other.Weight >= path.Weight) + 1, path);
    }

    /// <summary>Puts a place on the one of these paths where it costs least, or on a new path.</summary>
    public void Place(int place, IEnumerable<CgwPath> choices)
    {
        var (old, fresh) = choices
            .Select(path => (Old: path, Fresh: path.With(place)))
            .Where(move => move.Fresh is not null)
            .OrderBy(move => move.Fresh!.Busy - move.Old.Busy)
            .FirstOrDefault((Empty, new CgwPath(instance, [place])));
        Replace([old], [fresh!]);
    }
}
