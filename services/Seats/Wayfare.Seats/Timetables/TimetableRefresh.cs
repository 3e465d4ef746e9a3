using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;
using Wayfare.Seats.Delays;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Timetables;

/// <summary>
/// Brings stored runs in line with a new version of their feed, and never loses a ticket. A run whose trip still calls
/// at all its booked stations, at about the same time, takes the new stops and times. Any other stays as it was sold,
/// and is withdrawn from sale.
/// </summary>
internal sealed class TimetableRefresh(ServiceDatabase<SeatsDb> database, TimetableCache timetables, RunFinder runs)
{
    private const int RunsPerTransaction = 64;
    private const int Gone = -1;

    // Some publishers number their trips afresh in each version, so a trip that has moved further is taken for another
    // train.
    private static readonly TimeSpan MaxShift = TimeSpan.FromHours(3);

    public async Task RefreshRunsAsync(Operation operation, string timetableId)
    {
        var runIds = await database.DataSource.QueryAsync(
            "SELECT id FROM runs WHERE timetable = $1 AND ends_at > $2",
            row => row.GetString(0),
            timetableId,
            database.Clock.GetUtcNow()
        );
        foreach (var chunk in runIds.Chunk(RunsPerTransaction))
            await runs.WriteAsync(operation, chunk, context => RefreshChunkAsync(context, timetableId, chunk));
    }

    private static async Task RefreshAsync(RunContext context, RunState run, RunDefinition? planned)
    {
        var stored = run.Definition;
        if (stored.Status == RunStatus.Cancelled || IsUpToDate(stored, planned))
            return;

        if (planned is null)
        {
            Withdraw(context, run);
            return;
        }

        var positions = NewPositionsOf(stored.Calls, planned.Calls);
        var bookings = await context.LoadBookingsAsync(run.BookingIds);
        var booked = bookings.Select(booking => booking.SegmentOn(run.Id));
        if (booked.Any(segment => positions[segment.FromCall] == Gone || positions[segment.ToCall] == Gone))
        {
            Withdraw(context, run);
            return;
        }

        var undelayed = stored with { Calls = planned.Calls, Name = planned.Name, Status = RunStatus.OnSale };
        var changed = undelayed.WithDelays(call => CarriedDelayMinutes(stored, positions, call));
        if (!changed.IsCharted)
            context.SetTimer(SeatsTimers.Chart, run.Id, changed.ChartAt);

        await RunRetiming.ApplyAsync(context, run, changed, "new-timetable", legs => new LegRange(
            positions[legs.From],
            positions[legs.To]
        ));
    }

    private static bool IsUpToDate(RunDefinition stored, RunDefinition? planned)
    {
        var undelayedCalls = stored.Calls.Select(call => call with { DelayMinutes = 0 });
        return stored.Status == RunStatus.OnSale && planned is not null && planned.Calls.SequenceEqual(undelayedCalls);
    }

    private static void Withdraw(RunContext context, RunState run)
    {
        var stored = run.Definition;
        if (stored.Status != RunStatus.OnSale)
            return;

        run.Definition = stored with { Status = RunStatus.Withdrawn, ScheduleVersion = stored.ScheduleVersion + 1 };
        context.MarkChanged(run);
    }

    /// <summary>A reported delay carries over to the same station, and on to new ones after it.</summary>
    private static int CarriedDelayMinutes(RunDefinition stored, int[] positions, int newCall)
    {
        var oldCall = Array.FindLastIndex(positions, position => position != Gone && position <= newCall);
        return oldCall < 0 ? 0 : stored.Calls[oldCall].DelayMinutes;
    }

    /// <summary>
    /// For each old call, its position among the new ones, or <see cref="Gone"/>. The order of the calls is kept.
    /// </summary>
    private static int[] NewPositionsOf(IReadOnlyList<Call> old, IReadOnlyList<Call> planned)
    {
        var positions = new int[old.Count];
        var next = 0;
        foreach (var (i, call) in old.Index())
        {
            var candidates = Enumerable.Range(next, planned.Count - next);
            positions[i] = candidates.FirstOrDefault(position => IsSameCall(call, planned[position]), Gone);
            next = Math.Max(next, positions[i] + 1);
        }

        return positions;
    }

    private static bool IsSameCall(Call old, Call planned) =>
        planned.IsAt(old.Parent ?? old.Station) && (planned.Departure - old.Departure).Duration() <= MaxShift;

    private async ValueTask<Outcome<Unit>> RefreshChunkAsync(RunContext context, string timetableId, string[] runIds)
    {
        var timetable = await timetables.FindAsync(timetableId, context.Batch);
        foreach (var id in runIds)
        {
            var run = await context.FindStoredRunAsync(id);
            await RefreshAsync(context, run!, timetable!.DefinitionOf(TripRunId.Parse(id)!));
        }

        return Outcome.Done;
    }
}
