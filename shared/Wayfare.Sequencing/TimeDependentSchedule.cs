using System.Numerics;

namespace Wayfare.Sequencing;

/// <summary>
/// A job that takes <paramref name="Length"/> + <paramref name="Growth"/> · t when it starts at time t.
/// </summary>
/// <param name="Growth">
/// Positive for work that worsens as it waits, negative for work that eases. At least −1, or a later start would finish
/// sooner.
/// </param>
/// <param name="Length">How long it takes if it starts at time 0.</param>
public readonly record struct TimedJob<T>(T Length, T Growth)
    where T : struct, INumber<T>;

/// <summary>A job with its times.</summary>
/// <param name="Job">The job's position in the input.</param>
/// <param name="Start">When it begins.</param>
/// <param name="Finish">When it ends.</param>
public readonly record struct ScheduledJob<T>(int Job, T Start, T Finish);

/// <summary>
/// Orders jobs on one machine so that the last finishes soonest. Each job maps its start to its finish, so this is a
/// total composition. O(n log n).
/// </summary>
public static class TimeDependentSchedule
{
    /// <summary>Orders the jobs so that the last finishes soonest.</summary>
    /// <exception cref="ArgumentException">
    /// A growth is below −1, or a job's length would be negative at its place in the best order.
    /// </exception>
    public static IReadOnlyList<ScheduledJob<T>> Shortest<T>(IReadOnlyList<TimedJob<T>> jobs, T start)
        where T : struct, INumber<T>
    {
        LinearFunction<T>[] finishes = [.. jobs.Select(job => new LinearFunction<T>(T.One + job.Growth, job.Length))];
        var falling = Array.FindIndex(finishes, finish => finish.Slope < T.Zero);
        if (falling >= 0)
            throw new ArgumentException(
                $"Job {falling} has a growth below −1, so it would finish sooner by starting later.",
                nameof(jobs)
            );

        var schedule = new List<ScheduledJob<T>>(jobs.Count);
        foreach (var job in CompositionOrder.Total(finishes, start, Goal.Minimize).Order)
        {
            var finish = finishes[job].Apply(start);
            schedule.Add(
                finish >= start
                    ? new(job, start, finish)
                    : throw new ArgumentException(
                        $"Job {job} would have a negative length at time {start}.",
                        nameof(jobs)
                    )
            );
            start = finish;
        }

        return schedule;
    }
}
