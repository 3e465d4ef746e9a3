namespace Wayfare.Tours.Engine.Approximation;

/// <summary>A path, as its last place and the path before it.</summary>
/// <param name="time">When the last visit starts.</param>
/// <param name="units">The scaled profit.</param>
internal sealed class Walk(Walk? before, int place, int time, int units)
{
    public Walk? Before => before;

    public int Place => place;

    public int Time => time;

    public int Units => units;

    public bool Contains(int other)
    {
        for (var step = this; step is not null; step = step.Before)
        {
            if (step.Place == other)
                return true;
        }

        return false;
    }

    public IEnumerable<Walk> Steps()
    {
        var steps = new Stack<Walk>();
        for (var step = this; step is not null; step = step.Before)
            steps.Push(step);
        return steps;
    }
}

/// <summary>
/// For each k, the quickest of some walks that collects at least k units. Both units and time rise along the list.
/// </summary>
internal sealed class ParetoFront
{
    public List<Walk> Walks { get; } = [];

    public bool Admits(int units, int time)
    {
        var index = FirstWith(units);
        return index == Walks.Count || Walks[index].Time > time;
    }

    /// <summary>Adds a walk that <see cref="Admits"/> allows, and drops those that it beats.</summary>
    public void Add(Walk walk)
    {
        var end = FirstWith(walk.Units + 1);
        var start = end;
        while (start > 0 && Walks[start - 1].Time >= walk.Time)
            start--;
        Walks.RemoveRange(start, end - start);
        Walks.Insert(start, walk);
    }

    private int FirstWith(int units)
    {
        var low = 0;
        var high = Walks.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (Walks[middle].Units < units)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }
}
