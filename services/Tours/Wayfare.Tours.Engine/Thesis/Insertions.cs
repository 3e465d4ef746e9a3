using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Thesis;

internal readonly record struct Insertion(int Place, int Gap, double Value);

/// <summary>Lists the insertions that fit, in a list that the next call reuses.</summary>
internal sealed class Insertions(Instance instance)
{
    private readonly int[] fitting = new int[instance.Width];
    private readonly List<Insertion> found = [];

    /// <param name="value">Gets the place and the gap.</param>
    /// <param name="onlyRoute">Null for all routes.</param>
    public List<Insertion> Of(Schedule schedule, Func<int, int, double> value, int? onlyRoute = null)
    {
        found.Clear();
        for (var route = onlyRoute ?? 0; route <= (onlyRoute ?? (instance.RouteCount - 1)); route++)
        {
            for (var gap = instance.StartOf(route); gap != instance.EndOf(route); gap = schedule.Next[gap])
                Add(schedule, gap, value);
        }

        return found;
    }

    public List<Insertion> At(Schedule schedule, int gap, Func<int, int, double> value)
    {
        found.Clear();
        Add(schedule, gap, value);
        return found;
    }

    private void Add(Schedule schedule, int gap, Func<int, int, double> value)
    {
        foreach (var place in fitting.AsSpan(0, GapScan.PlacesThatFit(schedule, gap, fitting)))
            found.Add(new Insertion(place, gap, value(place, gap)));
    }
}
