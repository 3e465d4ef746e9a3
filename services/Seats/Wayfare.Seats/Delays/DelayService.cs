using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Lifecycle;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Delays;

/// <summary>Applies a delay that an operator reports.</summary>
internal sealed class DelayService(RunFinder runs)
{
    public Task<Outcome<Run>> ReportAsync(Operation operation, ReportDelay report)
    {
        Check.That(!string.IsNullOrEmpty(report.RunId), "runId", "is needed.");
        Check.Range(report.Minutes, "minutes", -SeatsLimits.EarlyMinutes, SeatsLimits.DelayMinutes);
        return runs.WriteAsync(operation, report.RunId, (context, run) => DecideAsync(context, run, report));
    }

    private static async ValueTask<Outcome<Run>> DecideAsync(RunContext context, RunState run, ReportDelay report)
    {
        var calls = run.Definition.Calls;
        var station = run.Definition.BareId(report.Station);
        var firstDelayed = calls.TakeWhile(call => !call.IsAt(station)).Count();
        Check.That(firstDelayed < calls.Count, "station", $"this run does not call at {Quoted.Text(report.Station)}.");
        if (run.Definition.Status == RunStatus.Cancelled)
            return Refusal.Conflict("run-cancelled", "This run is cancelled.");

        await RunChanges.ApplyAsync(
            context,
            run,
            run.Definition.WithReportedDelay(firstDelayed, report.Minutes),
            "delayed",
            alwaysPublishes: true
        );
        return run.ToContract();
    }
}
