using Wayfare.Seats.Bookings;
using Wayfare.Seats.Delays;
using Wayfare.Seats.Runs;

namespace Wayfare.Seats.Timetables;

/// <summary>
/// Brings stored runs in line with a new version of their feed, and never loses a ticket. A run whose trip still calls
/// at all its booked stations, at about the same time, takes the new stops and times. Any other stays as it was sold, and is withdrawn from sale.
/// </summary>
internal sealed class TimetableRefresh(Store<SeatsDb> store, TimetableCache timetables, RunFinder runs)
{
    public const string Timer = "timetable-refresh";

    // Some publishers number their trips afresh in each version, so a trip that has moved further is taken for another train.
    private static readonly TimeSpan MaxShift = TimeSpan.FromHours(3);

    public async Task RefreshRunsAsync(Operation operation, string timetableId)
    {
        var ids = await store.Database.QueryAsync("SELECT id FROM runs WHERE timetable = $1 AND ends_at > $2", row => row.GetString(0), timetableId, store.Clock.GetUtcNow());
        foreach (var chunk in ids.Chunk(64))
        {
            await runs.WriteAsync(operation, chunk, async turn =>
            {
                var timetable = (await timetables.FindAsync(timetableId, turn))!;
                foreach (var id in chunk)
                    await RefreshAsync(turn, (await turn.FindAsync(id))!, timetable.DefinitionOf(TripRunId.Parse(id)!));
                return Answer.Done;
            });
        }
    }

    private static async Task RefreshAsync(RunTurn turn, RunState run, RunDefinition? planned)
    {
        var stored = run.Definition;
        if (stored.Status == RunStatus.Cancelled || (stored.Status == RunStatus.OnSale && planned?.Calls.SequenceEqual(stored.Calls.Select(call => call with { DelayMinutes = 0 })) == true))
            return;
        var positions = planned is null ? [] : PositionsIn(planned.Calls, stored.Calls);
        var booked = (await BookingShelf.LoadAsync(turn, run.BookingIds)).Select(booking => booking.Segments.First(segment => segment.RunId == run.Id));
        if (planned is null || !booked.All(segment => positions[segment.FromCall] >= 0 && positions[segment.ToCall] >= 0))
        {
            if (stored.Status == RunStatus.OnSale)
            {
                run.Definition = stored with { Status = RunStatus.Withdrawn, ScheduleVersion = stored.ScheduleVersion + 1 };
                turn.MarkChanged(run.Id);
            }

            return;
        }

        // A reported delay carries over to the same station, and on to new ones after it.
        var changed = (stored with { Calls = planned.Calls, Name = planned.Name, Status = RunStatus.OnSale })
            .WithDelays(call => Array.FindLastIndex(positions, position => position >= 0 && position <= call) is >= 0 and var old ? stored.Calls[old].DelayMinutes : 0);
        if (!changed.IsCharted)
            turn.SetTimer(Charts.ChartDesk.Timer, run.Id, changed.ChartAt);
        await DelayDesk.RetimeAsync(turn, run, changed, "new-timetable", legs => new LegRange(positions[legs.From], positions[legs.To]));
    }

    /// <summary>For each old call, its position among the new ones, in the same order; -1 if it is gone.</summary>
    private static int[] PositionsIn(IReadOnlyList<Call> planned, IReadOnlyList<Call> old)
    {
        var positions = new int[old.Count];
        var next = 0;
        foreach (var (i, call) in old.Index())
        {
            positions[i] = Enumerable.Range(next, planned.Count - next)
                .FirstOrDefault(at => planned[at].IsAt(call.Parent ?? call.Station) && (planned[at].Departure - call.Departure).Duration() <= MaxShift, -1);
            next = Math.Max(next, positions[i] + 1);
        }

        return positions;
    }
}
