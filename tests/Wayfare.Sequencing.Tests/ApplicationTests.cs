namespace Wayfare.Sequencing.Tests;

public sealed class ApplicationTests
{
    [Fact]
    public void The_worked_schedule_starts_with_the_job_that_worsens_fastest()
    {
        TimedJob<decimal>[] jobs = [new(10, 0.5m), new(20, 0.1m), new(4, 1)];
        Assert.Equal(
            [new(2, 0, 4), new(0, 4, 16), new ScheduledJob<decimal>(1, 16, 37.6m)],
            TimeDependentSchedule.Shortest(jobs, 0m)
        );
        Assert.Throws<ArgumentException>(() => TimeDependentSchedule.Shortest([new TimedJob<decimal>(1, -2)], 0m));
    }

    [Fact]
    public void The_worked_interviews_try_the_long_shot_first()
    {
        var plan = FreeOrderSecretary.Plan<decimal>([new(50, 60, 0.5m), new(0, 100, 0.2m), new(20, 80, 0.5m)]);
        Assert.Equal([new(1, 67.5m), new(2, 55), new Interview<decimal>(0, 0)], plan.Interviews);
        Assert.Equal(74, plan.ExpectedValue);
    }

    [Fact]
    public void Both_applications_agree_with_trying_every_order()
    {
        var random = new Random(3);
        for (var round = 0; round < 1_000; round++)
        {
            var indices = Enumerable.Range(0, random.Next(1, 6)).ToArray();
            var jobs = Array.ConvertAll(indices, _ => new TimedJob<double>(
                random.Next(40, 60),
                random.Next(-1, 5) / 32.0
            ));
            var soonest = Orders(indices)
                .Min(order => order.Aggregate(0.0, (time, job) => time + jobs[job].Length + (jobs[job].Growth * time)));
            Assert.Equal(soonest, TimeDependentSchedule.Shortest(jobs, 0.0)[^1].Finish);

            var candidates = Array.ConvertAll(indices, _ => new Candidate<double>(
                random.Next(8),
                random.Next(8, 16),
                random.Next(5) / 4.0
            ));
            double Worth(IEnumerable<int> order) =>
                order
                    .Reverse()
                    .Select(index => candidates[index])
                    .Aggregate(0.0, (future, next) =>
                        (next.ChanceOfHigh * Math.Max(next.High, future))
                        + ((1 - next.ChanceOfHigh) * Math.Max(next.Low, future))
                    );
            var plan = FreeOrderSecretary.Plan(candidates);
            Assert.Equal(Orders(indices).Max(Worth), plan.ExpectedValue);
            Assert.Equal(plan.ExpectedValue, Worth(plan.Interviews.Select(interview => interview.Candidate)));
        }
    }

    private static IEnumerable<int[]> Orders(int[] items) =>
        items.Length == 0
            ?
            [
                [],
            ]
            : items.SelectMany(first =>
                Orders([.. items.Where(item => item != first)]).Select(rest => (int[])[first, .. rest])
            );
}
