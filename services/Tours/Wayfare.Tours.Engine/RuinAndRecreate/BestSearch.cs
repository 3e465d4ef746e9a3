using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.RuinAndRecreate;

/// <summary>
/// The default search: many short annealing runs of ruin and recreate steps, first from scratch and then from children
/// of the best results. The more iterations there are for each visit, the larger the pool of parents; with few, one
/// long run does better. Threads meet in a fixed order, so a seed and an iteration count fix the result. No guarantee.
/// </summary>
internal sealed class BestSearch
{
    private const long IterationsWithNoLimit = 100_000;

    /// <summary>More runs between two meetings mean less waiting for the slowest thread, but older parents.</summary>
    private const int MaxRunsPerMeeting = 20;

    private readonly Search search;
    private readonly Instance instance;
    private readonly SeededRandom[] rngs;
    private readonly Annealer[] annealers;

    private BestSearch(Search search)
    {
        this.search = search;
        instance = search.Instance;
        var neighbours = new Neighbours(instance);
        rngs =
        [
            .. Enumerable
                .Range(0, search.Options.Threads)
                .Select(thread => new SeededRandom(((long)search.Options.Seed << 16) + thread)),
        ];
        annealers = [.. rngs.Select(rng => new Annealer(search, neighbours, rng))];
    }

    private bool IsFinished =>
        search.IsOutOfTime
        || search.HasVisitedAll
        || (search.Best.Profit == search.UpperBound && instance.Tier.Max() == 0);

    public static void Run(Search search, long? iterations) =>
        new BestSearch(search).Run(
            iterations ?? (search.Options.TimeSpent is null ? IterationsWithNoLimit : long.MaxValue)
        );

    private void Run(long iterations)
    {
        var first = search.Best.Clone();
        annealers[0].Fill(first);
        var visits = Math.Max(10, first.VisitCount);

        // A first short run also shows how many iterations the time will allow.
        var timeBefore = search.TimeSpent;
        var probe = Math.Min(iterations, Math.Min(400, 4 * visits));
        annealers[0].Improve(first, Tuning.Warm, probe);
        search.Offer(first);
        var timeAfter = search.TimeSpent;
        var expected = Math.Min(
            iterations - probe,
            timeAfter > timeBefore ? probe * (1 - timeAfter) / (timeAfter - timeBefore) : double.MaxValue
        );
        var parents = expected * rngs.Length / visits / Tuning.IterationsPerVisitAndParent;
        if (parents >= Tuning.MinPopulation)
            Evolve(
                iterations - probe,
                (int)Math.Min(parents, Tuning.MaxPopulation),
                (long)(Tuning.RunIterationsPerVisit * visits * Math.Clamp(parents / Tuning.MaxPopulation, 1, 50))
            );
        else if (iterations > probe && !search.IsOutOfTime)
            AnnealOnce(first, iterations - probe);
    }

    private void AnnealOnce(Schedule start, long iterations)
    {
        var results = rngs.Select(_ => start.Clone()).ToArray();
        Threads.Run(rngs.Length, thread => annealers[thread].Improve(results[thread], Tuning.Hot, iterations));
        Array.ForEach(results, result => search.Offer(result));
    }

    private void Evolve(long iterations, int population, long runLength)
    {
        var pool = new ElitePool(instance, population);
        pool.Add(search.Best);
        var runsEach = rngs.Length == 1 ? 1 : Math.Clamp(population / 2 / rngs.Length, 2, MaxRunsPerMeeting);
        var results = new Schedule?[runsEach * rngs.Length];
        for (
            long runs = 1, left = iterations;
            left > 0 && (runs == 1 || !IsFinished);
            runs += results.Length, left -= runsEach * runLength
        )
        {
            Array.Clear(results);
            Threads.Run(rngs.Length, thread =>
            {
                for (var turn = 0; turn < runsEach && turn * runLength < left && !search.IsOutOfTime; turn++)
                {
                    var slot = (turn * rngs.Length) + thread;
                    var isFounder = runs + slot < population;
                    var schedule = isFounder ? Scattered(rngs[thread]) : pool.Breed(rngs[thread], annealers[thread]);
                    results[slot] = schedule;
                    annealers[thread]
                        .Improve(
                            schedule,
                            isFounder ? Tuning.Hot : Tuning.Warm,
                            Math.Min(runLength, left - (turn * runLength))
                        );
                }
            });
            foreach (var result in results.OfType<Schedule>())
            {
                search.Offer(result);
                pool.Add(result);
            }
        }
    }

    /// <summary>
    /// A few random visits on each route, which pull it into parts of the map that greedy filling would pass by.
    /// </summary>
    private Schedule Scattered(SeededRandom rng)
    {
        var schedule = new Schedule(instance);
        for (var route = 0; route < instance.RouteCount; route++)
        {
            for (var tries = 0; tries < Tuning.FounderVisits; tries++)
            {
                var place = rng.Below(instance.PlaceCount);
                var gap = instance.StartOf(route);
                while (gap != instance.EndOf(route) && !schedule.CanInsert(place, gap))
                    gap = schedule.Next[gap];
                if (gap != instance.EndOf(route) && schedule.RouteOf[place] == Schedule.Unvisited)
                    schedule.Insert(place, gap);
            }
        }

        return schedule;
    }
}
