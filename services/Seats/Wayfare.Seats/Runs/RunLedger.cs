using Npgsql;
using Wayfare.Seats.Bookings;

namespace Wayfare.Seats.Runs;

/// <summary>Loads runs, and stores a batch with one statement a table.</summary>
internal sealed class RunLedger : ILedger<SeatsDb, RunState>
{
    public string Table => "runs";

    public async Task<IReadOnlyDictionary<string, RunState>> LoadAsync(Work<SeatsDb> work, IReadOnlyList<string> ids)
    {
        var runs = (await work.Connection.QueryAsync("SELECT document FROM runs WHERE id = ANY($1)", row => new RunState(Document.Read<RunDefinition>(row, 0)), ids)).ToDictionary(run => run.Id);
        await work.Connection.QueryAsync(
            "SELECT run_id, booking_id, ticket, from_call, to_call, seat, pool, pinned, wishes FROM placements WHERE run_id = ANY($1)",
            row =>
            {
                var run = runs[row.GetString(0)];
                var handle = run.Plan.Restore(new Placement(new LegRange(row.GetInt32(3), row.GetInt32(4)), row.GetInt32(5), (Pool)row.GetInt16(6), row.GetBoolean(7), (Wishes)row.GetInt16(8)));
                run.SetKey(handle, new TicketKey(row.GetGuid(1), row.GetInt32(2)));
                return handle;
            },
            ids);
        var waiting = await work.Connection.QueryAsync(
            "SELECT run_id, booking_id, from_call, to_call, passengers, hold_seconds, allows_seat_changes FROM waiting WHERE run_id = ANY($1)",
            row => (Run: row.GetString(0), Waiter: new Waiter(row.GetString(1), new LegRange(row.GetInt32(2), row.GetInt32(3)), row.GetInt32(4), row.GetFieldValue<int?>(5), row.GetBoolean(6))),
            ids);
        foreach (var (run, waiter) in waiting)
            runs[run].Waiting[waiter.BookingId] = waiter;
        return runs;
    }

    public Task SaveAsync(RunTurn turn, IReadOnlyList<RunState> changed)
    {
        var (gone, placed) = (new List<PlacedTicket>(), new List<PlacedTicket>());
        foreach (var run in changed)
        {
            SaveDefinition(turn, run);
            SaveWaiters(turn, run);
            var changes = run.Plan.TakeChanges();
            if (run.IsRenumbered)
            {
                turn.Defer(Sql.Statement("DELETE FROM placements WHERE run_id = $1", run.Id));
                (changes, run.IsRenumbered) = ([.. run.Plan.Tickets.Select(handle => new PlacementChange(handle, Before: null, run.Plan[handle]))], false);
            }

            foreach (var change in changes)
            {
                if (change.Before is { } before)
                    gone.Add(new PlacedTicket(run.Id, run.KeyOf(change.Ticket), before));
                if (change.After is { } after)
                    placed.Add(new PlacedTicket(run.Id, run.KeyOf(change.Ticket), after));
            }
        }

        if (gone.Count > 0)
            turn.Defer(DeletePlacements(gone));
        if (placed.Count > 0)
            turn.DeferInsert(InsertPlacements(placed));
        BookingShelf.Of(turn).Save(turn);
        return Task.CompletedTask;
    }

    /// <summary>Adds a run's row at once, unless there is one.</summary>
    public static async Task<bool> TryInsertAsync(Work work, RunDefinition run)
    {
        var inserted = await work.Connection.ExecuteAsync(
            "INSERT INTO runs (id, schedule_version, starts_at, ends_at, document, timetable, version) VALUES ($1, $2, $3, $4, $5, $6, 0) ON CONFLICT DO NOTHING",
            [.. Columns(run), run.Timetable]) == 1;
        if (inserted)
            work.SetTimer(Charts.ChartDesk.Timer, run.Id, run.ChartAt);
        return inserted;
    }

    private static object?[] Columns(RunDefinition run) => [run.Id, run.ScheduleVersion, run.Calls[0].Departure, run.Calls[^1].ExpectedArrival, Document.Of(run)];

    private static void SaveDefinition(RunTurn turn, RunState run)
    {
        if (ReferenceEquals(run.Definition, run.StoredDefinition))
            return;
        turn.Defer(Sql.Statement("UPDATE runs SET schedule_version = $2, starts_at = $3, ends_at = $4, document = $5 WHERE id = $1", Columns(run.Definition)));
        run.StoredDefinition = run.Definition;
    }

    private static void SaveWaiters(RunTurn turn, RunState run)
    {
        foreach (var bookingId in run.ChangedWaiters)
        {
            turn.Defer(Sql.Statement("DELETE FROM waiting WHERE run_id = $1 AND booking_id = $2", run.Id, bookingId));
            if (run.Waiting.TryGetValue(bookingId, out var waiter))
            {
                turn.Defer(Sql.Statement(
                    "INSERT INTO waiting (run_id, booking_id, from_call, to_call, passengers, hold_seconds, allows_seat_changes) VALUES ($1, $2, $3, $4, $5, $6, $7)",
                    run.Id, bookingId, waiter.Legs.From, waiter.Legs.To, waiter.Passengers, waiter.HoldSeconds, waiter.AllowsSeatChanges));
            }
        }

        run.ChangedWaiters.Clear();
    }

    private static NpgsqlBatchCommand DeletePlacements(List<PlacedTicket> rows) => Sql.Statement(
        "DELETE FROM placements WHERE (run_id, booking_id, ticket, from_call) IN (SELECT * FROM unnest($1, $2, $3, $4))", KeyColumns(rows));

    private static NpgsqlBatchCommand InsertPlacements(List<PlacedTicket> rows) => Sql.Statement(
        "INSERT INTO placements (run_id, booking_id, ticket, from_call, to_call, seat, pool, pinned, wishes) SELECT * FROM unnest($1, $2, $3, $4, $5, $6, $7, $8, $9)",
        [
            .. KeyColumns(rows),
            rows.ConvertAll(row => row.Placement.Legs.To),
            rows.ConvertAll(row => row.Placement.Seat),
            rows.ConvertAll(row => (short)row.Placement.Pool),
            rows.ConvertAll(row => row.Placement.IsPinned),
            rows.ConvertAll(row => (short)row.Placement.Wishes),
        ]);

    private static object?[] KeyColumns(List<PlacedTicket> rows) =>
        [rows.ConvertAll(row => row.RunId), rows.ConvertAll(row => row.Key.Booking), rows.ConvertAll(row => row.Key.Number), rows.ConvertAll(row => row.Placement.Legs.From)];

    private readonly record struct PlacedTicket(string RunId, TicketKey Key, Placement Placement);
}
