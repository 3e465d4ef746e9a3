using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.RuinAndRecreate;

/// <summary>
/// The default search: short annealing runs of ruin and recreate steps, first from scratch and then from children
/// of the best results. Threads meet after each round, in a fixed order, so a seed and an iteration count fix the result.
/// It has no guarantee.
/// </summary>
internal static class BestSearch
{
    private const long IterationsWithNoLimit = 100_000;

    public static void Run(Search search)
    {
        var (instance, options) = (search.Instance, search.Options);
        var neighbours = new Neighbours(instance);
        var rngs = Enumerable.Range(0, options.Threads).Select(thread => new Rng(((long)options.Seed << 16) + thread)).ToArray();
        var annealers = rngs.Select(rng => new Annealer(search, neighbours, rng)).ToArray();
        var first = search.Best.Clone();
        annealers[0].Fill(first);
        search.Offer(first);

        var pool = new ElitePool(instance, (int)Tuning.Population);
        var roundLength = (long)(Tuning.RoundIterationsPerVisit * Math.Max(10, first.VisitCount));
        var results = new Schedule[options.Threads];
        var left = options.Iterations ?? (options.TimeSpent is null ? IterationsWithNoLimit : long.MaxValue);
        for (var runs = 0; left > 0 && !search.IsOutOfTime; runs += options.Threads)
        {
            var length = left < 2 * roundLength ? left : roundLength;
            Threads.Run(options.Threads, thread =>
            {
                var isFounder = runs == 0 || runs + thread < Tuning.Population;
                results[thread] = runs + thread == 0 ? first : isFounder ? new Schedule(instance) : pool.Breed(rngs[thread], annealers[thread]);
                annealers[thread].Improve(results[thread], isFounder ? Tuning.Hot : Tuning.Warm, length);
            });
            foreach (var result in results)
            {
                search.Offer(result);
                pool.Add(result);
            }

            left -= length;
            if (search.HasVisitedAll || (search.Best.Profit == search.UpperBound && search.Best.Weight == search.Best.Profit && instance.Tier.Max() == 0))
                break;
        }
    }
}
