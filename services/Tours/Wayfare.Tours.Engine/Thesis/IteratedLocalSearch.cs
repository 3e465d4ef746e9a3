using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Thesis;

/// <summary>
/// Inserts until nothing fits, removes a string from each route, and repeats until 150 rounds bring no gain:
/// Vansteenwegen, Souffriau, Vanden Berghe and Van Oudheusden, "Iterated local search for the team orienteering problem
/// with time windows" (2009), with the shake of Orfanos (2015), section 7.5. θ = 1 is their algorithm and θ = 0 is
/// Average Slack. No guarantee.
/// </summary>
internal static class IteratedLocalSearch
{
    private const int MaxRoundsWithoutGain = 150;
    private const int ThetaCount = 101;

    public static void Run(Search search, double theta) =>
        search.Offer(Descend(search, new InsertionStep(search.Instance, theta)));

    /// <summary>Tries θ = 0, 0.01, …, 1, in an order that covers the range evenly should the time run out.</summary>
    public static void Sweep(Search search)
    {
        var results = new Schedule?[ThetaCount];
        var threads = Math.Min(search.Options.Threads, ThetaCount);
        Threads.Run(threads, thread =>
        {
            var tried = new List<(InsertionStep Step, Schedule Result)>();
            for (var turn = thread; turn < ThetaCount && !search.IsOutOfTime; turn += threads)
            {
                var hundredths = (100 + (turn * 39)) % ThetaCount;
                var theta = hundredths / 100.0;
                results[hundredths] = tried
                    .Find(run => run.Step.SameAbove < theta && theta <= run.Step.SameUpTo)
                    .Result;
                if (results[hundredths] is not null)
                    continue;
                var step = new InsertionStep(search.Instance, theta);
                var result = Descend(search, step);
                results[hundredths] = result;
                if (theta < 1)
                    tried.Add((step, result));
            }
        });
        foreach (var (hundredths, result) in results.Index())
        {
            if (result is not null && (search.Theta is null || result.Weight > search.Best.Weight))
            {
                search.Offer(result);
                search.Theta = hundredths / 100.0;
            }
        }
    }

    private static Schedule Descend(Search search, InsertionStep step)
    {
        var instance = search.Instance;
        var current = search.Best.Clone();
        var best = search.Best.Clone();
        var longestString = (instance.Problem.Places.Count - 1) / (3 * instance.RouteCount);
        var position = 1;
        var length = 1;
        var rounds = 0L;
        for (
            var withoutGain = 0;
            withoutGain < MaxRoundsWithoutGain && best.VisitCount < instance.PlaceCount;
            withoutGain++
        )
        {
            step.Fill(current, search);
            if (current.Weight > best.Weight)
            {
                best.CopyFrom(current);
                search.Report(best);
                length = 1;
                withoutGain = -1;
            }

            if (++rounds >= search.Options.Iterations || search.IsOutOfTime)
                break;
            if (length > current.Length.Max() / 2 || length > longestString)
                length = 1;
            Shake(current, position, length);
            position += length++;
            var shortest = current.Length.Min();
            if (shortest > 0 && position > shortest)
                position = ((position - 1) % shortest) + 1;
        }

        search.CountIterations(rounds);
        return best;
    }

    private static void Shake(Schedule schedule, int position, int length)
    {
        for (var route = 0; route < schedule.Instance.RouteCount; route++)
        {
            var visits = schedule.VisitsOf(route);
            for (var i = 0; i < Math.Min(length, visits.Length); i++)
                schedule.Unlink(visits[(position - 1 + i) % visits.Length]);
            schedule.Retime(route);
        }
    }
}
