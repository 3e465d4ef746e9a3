namespace Wayfare.Geo.Osm;

/// <summary>Joins the ways of a relation end to end, in time that is linear in their nodes.</summary>
internal static class WayChains
{
    public static IEnumerable<List<long>> Join(long[][] ways)
    {
        var byEnd = new Dictionary<long, Stack<int>>();
        foreach (var (index, way) in ways.Index())
        {
            foreach (var end in new[] { way[0], way[^1] })
            {
                byEnd.TryAdd(end, []);
                byEnd[end].Push(index);
            }
        }

        var isUsed = new bool[ways.Length];
        void Extend(List<long> chain)
        {
            while (chain[0] != chain[^1] && byEnd[chain[^1]].TryPop(out var next))
            {
                if (isUsed[next])
                    continue;
                isUsed[next] = true;
                var onward = ways[next][0] == chain[^1] ? ways[next] : Enumerable.Reverse(ways[next]);
                chain.AddRange(onward.Skip(1));
            }
        }

        for (var index = 0; index < ways.Length; index++)
        {
            if (isUsed[index])
                continue;
            isUsed[index] = true;
            var chain = ways[index].ToList();
            Extend(chain);
            chain.Reverse();
            Extend(chain);
            yield return chain;
        }
    }
}
