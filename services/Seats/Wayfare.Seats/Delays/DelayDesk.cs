using Wayfare.Seats.Bookings;
using Wayfare.Seats.Runs;

namespace Wayfare.Seats.Delays;

internal sealed class DelayDesk(RunFinder runs)
{
    public Task<Answer> ReportAsync(Operation operation, ReportDelay report)
    {
        Check.That(!string.IsNullOrEmpty(report.RunId), "runId", "is needed.");
        Check.Range(report.Minutes, "minutes", -SeatsLimits.EarlyMinutes, SeatsLimits.DelayMinutes);
        return runs.WriteAsync(operation, report.RunId, async (turn, run) =>
        {
            var calls = run.Definition.Calls;
            var from = calls.TakeWhile(call => !call.IsAt(report.Station)).Count();
            Check.That(from < calls.Count, "station", $"this run does not call at {Quoted.Text(report.Station)}.");
            if (run.Definition.Status == RunStatus.Cancelled)
                return Problem.Conflict("run-cancelled", "This run is cancelled.");
            await RetimeAsync(turn, run, run.Definition.WithDelays(call => call >= from ? report.Minutes : calls[call].DelayMinutes), "delayed");
            return Answer.Ok(run.Definition.View(run.Train));
        });
    }

    /// <summary>Gives the run new times, and tells every booking that they move.</summary>
    /// <param name="map">Where the stops themselves changed: the new positions of old calls.</param>
    public static async Task RetimeAsync(RunTurn turn, RunState run, RunDefinition changed, string reason, Func<LegRange, LegRange>? map = null)
    {
        changed = changed with { ScheduleVersion = changed.ScheduleVersion + 1 };
        if (map is null)
            run.Definition = changed;
        else
            run.Renumber(changed, map);
        turn.MarkChanged(run.Id);
        turn.Publish<RunDelayed>(changed.Event(turn.Now));

        foreach (var booking in await BookingShelf.LoadAsync(turn, run.BookingIds))
        {
            var old = booking.Segments.First(segment => segment.RunId == run.Id);
            var moved = new Stage(run, map?.Invoke(old.Legs()) ?? old.Legs()).Segment() with { Grouping = old.Grouping };
            if (moved == old)
                continue;
            BookingShelf.Record<BookingRetimed>(
                turn,
                booking with
                {
                    Segments = [.. booking.Segments.Select(segment => segment == old ? moved : segment)],
                    Tickets = [.. booking.Tickets.Select(ticket => ticket.RunId == run.Id ? ticket with { From = moved.From, To = moved.To } : ticket)],
                },
                reason);
            if (booking.Segments.Count > 1)
                turn.SetTimer(ConnectionWatch.Timer, booking.Id, turn.Now);
        }
    }
}
