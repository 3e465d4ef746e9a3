using Wayfare.Seats.Bookings;
using Wayfare.Seats.Runs;

namespace Wayfare.Seats.Charts;

/// <summary>Makes a run's chart, at its time or on demand. Flexible tickets sold afterwards get their seat at once.</summary>
internal sealed class ChartDesk(RunFinder runs)
{
    public const string Timer = "chart";

    public Task<Answer> MakeAsync(Operation operation, string runId) => runs.WriteAsync(operation, runId, async (turn, run) =>
    {
        if (!run.Definition.IsCharted)
        {
            var flexible = run.Plan.Tickets.Where(handle => !run.Plan[handle].IsPinned).ToList();
            Chart.Make(run.Plan, flexible.GroupBy(handle => run.KeyOf(handle).Booking).Select(group => group.ToList()));
            run.Definition = run.Definition with { IsCharted = true };
            turn.MarkChanged(run.Id);
            await Seater.AnnounceSeatsAsync(turn, run, flexible, _ => null);
        }

        return Answer.Ok(run.Definition.View(run.Train));
    });
}
