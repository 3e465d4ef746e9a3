namespace Wayfare.Dispatch.Engine.KTaxi;

/// <summary>
/// Shortest-path distances in an undirected graph whose vertices are numbered from 0. Each source's are found once, by
/// Dijkstra's algorithm.
/// </summary>
public sealed class WeightedGraph : IMetric<int>
{
    private readonly List<(int To, double Length)>[] neighbours;
    private readonly double[]?[] distances;

    /// <summary>Makes a graph whose vertices are numbered from 0. Each edge goes both ways.</summary>
    public WeightedGraph(int vertices, IEnumerable<(int From, int To, double Length)> edges)
    {
        neighbours = [.. Enumerable.Range(0, vertices).Select(_ => new List<(int, double)>())];
        distances = new double[vertices][];
        foreach (var (from, to, length) in edges)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(length, nameof(edges));
            neighbours[from].Add((to, length));
            neighbours[to].Add((from, length));
        }
    }

    /// <summary>How many vertices it has.</summary>
    public int Vertices => neighbours.Length;

    /// <summary>Infinite where no path exists. A replay needs a connected graph.</summary>
    public double Distance(int from, int to)
    {
        distances[to] ??= ShortestFrom(to);
        return distances[to]![from];
    }

    private double[] ShortestFrom(int source)
    {
        var best = Enumerable.Repeat(double.PositiveInfinity, Vertices).ToArray();
        best[source] = 0;
        var queue = new PriorityQueue<int, double>([(source, 0)]);
        while (queue.TryDequeue(out var vertex, out var distance))
        {
            if (distance > best[vertex])
                continue;
            foreach (var (next, length) in neighbours[vertex])
            {
                if (distance + length < best[next])
                {
                    best[next] = distance + length;
                    queue.Enqueue(next, best[next]);
                }
            }
        }

        return best;
    }
}
