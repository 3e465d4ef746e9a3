using System.Runtime.CompilerServices;
using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.RuinAndRecreate;

/// <summary>One thread's simulated annealing over ruin and recreate steps. The loop allocates nothing.</summary>
internal sealed class Annealer
{
    private const int StepsBetweenLooksAtTheTime = 16;

    private readonly Search search;
    private readonly SeededRandom rng;
    private readonly Ruin ruin;
    private readonly Recreate recreate;
    private readonly Schedule current;
    private readonly Schedule trial;

    public Annealer(Search search, Neighbours neighbours, SeededRandom rng)
    {
        this.search = search;
        this.rng = rng;
        ruin = new Ruin(search.Instance, neighbours, rng);
        recreate = new Recreate(search.Instance, rng);
        current = new Schedule(search.Instance);
        trial = new Schedule(search.Instance);
    }

    public void Fill(Schedule schedule) => recreate.Fill(schedule);

    /// <summary>
    /// Cools from the given heat over these iterations or the time left, whichever ends first, and leaves the best
    /// schedule seen.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Improve(Schedule best, double heat, long iterations)
    {
        recreate.Fill(best);
        search.Report(best);
        current.CopyFrom(best);
        var meanProfit = Math.Max(1, (double)best.Profit / Math.Max(1, best.VisitCount));

        // Time saved is worth something, since it will hold more visits later.
        var travelPrice = Tuning.TravelPrice * Math.Max(1, best.Profit) / TotalBudget();
        var timeAtStart = search.TimeSpent;
        double temperature = 0;
        long step = 0;
        for (; step < iterations; step++)
        {
            if (step % StepsBetweenLooksAtTheTime == 0)
            {
                var timeSpent = search.TimeSpent;
                if (timeSpent >= 1)
                    break;
                var progress = Math.Max((double)step / iterations, (timeSpent - timeAtStart) / (1 - timeAtStart));
                temperature = meanProfit * heat * Math.Pow(Tuning.Cold / heat, progress);
            }

            trial.CopyFrom(current);
            ruin.Apply(trial);
            recreate.Fill(trial, current);
            if (trial.IsBetterThan(best))
            {
                best.CopyFrom(trial);
                search.Report(best);
            }

            var gain = trial.Weight - current.Weight - (travelPrice * (trial.Travel - current.Travel));
            if (gain > temperature * MathF.Log(1 - rng.Unit()))
                current.CopyFrom(trial);
        }

        search.CountIterations(step);
    }

    private double TotalBudget()
    {
        double total = 1;
        for (var route = 0; route < search.Instance.RouteCount; route++)
            total += search.Instance.BudgetOf(route);
        return total;
    }
}
