using Npgsql;
using Wayfare.Data;
using Wayfare.Hosting;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;

namespace Wayfare.Seats.Storage;

/// <summary>Loads and stores the runs' waiting lists.</summary>
internal static class WaitlistTable
{
    public static async Task LoadAsync(DatabaseSession session, Dictionary<string, RunState> runs)
    {
        var rows = await session.QueryAsync(
            """
            SELECT run_id, booking_id, from_call, to_call, passengers, hold_seconds, allows_seat_changes
            FROM waiting WHERE run_id = ANY($1)
            """,
            row => (RunId: row.GetString(0), Entry: ReadEntry(row)),
            runs.Keys.ToList()
        );
        foreach (var (runId, entry) in rows)
            runs[runId].Waitlist[entry.BookingId] = entry;
    }

    public static void Save(UnitOfWork unitOfWork, RunState run)
    {
        foreach (var bookingId in run.ChangedWaitlistIds)
        {
            unitOfWork.Defer(
                Sql.Statement("DELETE FROM waiting WHERE run_id = $1 AND booking_id = $2", run.Id, bookingId)
            );
            if (run.Waitlist.TryGetValue(bookingId, out var entry))
                unitOfWork.Defer(Insert(run.Id, entry));
        }

        run.ChangedWaitlistIds.Clear();
    }

    private static WaitlistEntry ReadEntry(NpgsqlDataReader row) =>
        new(
            BookingId: row.GetString(1),
            Legs: new LegRange(row.GetInt32(2), row.GetInt32(3)),
            Passengers: row.GetInt32(4),
            HoldSeconds: row.GetFieldValue<int?>(5),
            AllowsSeatChanges: row.GetBoolean(6)
        );

    private static NpgsqlBatchCommand Insert(string runId, WaitlistEntry entry) =>
        Sql.Statement(
            """
            INSERT INTO waiting (run_id, booking_id, from_call, to_call, passengers, hold_seconds, allows_seat_changes)
            VALUES ($1, $2, $3, $4, $5, $6, $7)
            """,
            runId,
            entry.BookingId,
            entry.Legs.From,
            entry.Legs.To,
            entry.Passengers,
            entry.HoldSeconds,
            entry.AllowsSeatChanges
        );
}
