using Npgsql;
using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;

namespace Wayfare.Seats.Storage;

/// <summary>
/// The bookings that one batch has read or changed. Only seats stay in memory between batches; bookings are read when
/// needed.
/// </summary>
internal sealed class BookingIdentityMap
{
    // Run ids are joined by line breaks, which they never contain, because unnest cannot take lists of lists.
    private const string InsertSql = """
        INSERT INTO bookings (id, owner, reference, status, run_ids, document)
        SELECT id, owner, reference, status, string_to_array(run_ids, E'\n'), document
        FROM unnest($1, $2, $3, $4, $5, $6) AS given (id, owner, reference, status, run_ids, document)
        """;

    private const string UpdateSql = """
        UPDATE bookings
        SET status = given.status, run_ids = string_to_array(given.run_ids, E'\n'), document = given.document
        FROM unnest($1, $2, $3, $4, $5, $6) AS given (id, owner, reference, status, run_ids, document)
        WHERE bookings.id = given.id
        """;

    private readonly Dictionary<string, Entry> entries = [];

    private enum EntryState
    {
        Unchanged,
        Added,
        Modified,
    }

    /// <summary>
    /// Reads and locks bookings. One with several trains can be reached through any of them, so the runs' locks are not
    /// enough.
    /// </summary>
    public async ValueTask<List<Booking>> LoadAsync(DatabaseSession session, IEnumerable<string> ids)
    {
        var wanted = ids.Distinct().ToList();
        var missing = wanted.FindAll(id => !entries.ContainsKey(id));
        if (missing.Count > 0)
        {
            var found = await session.QueryAsync(
                "SELECT document FROM bookings WHERE id = ANY($1) ORDER BY id FOR NO KEY UPDATE",
                row => new Serialized<Booking>(row.GetFieldValue<byte[]>(0)),
                missing
            );
            foreach (var booking in found)
                entries[booking.Value.Id] = new Entry(booking, EntryState.Unchanged);
        }

        return wanted.ConvertAll(id => entries[id].Booking.Value);
    }

    /// <summary>Takes a new booking, or the next version of one that was loaded.</summary>
    public void Put(Serialized<Booking> booking)
    {
        var id = booking.Value.Id;
        var isNew = booking.Value.Version == 1 || entries[id].State == EntryState.Added;
        entries[id] = new Entry(booking, isNew ? EntryState.Added : EntryState.Modified);
    }

    public void Save(UnitOfWork unitOfWork)
    {
        var byState = entries.Values.ToLookup(entry => entry.State, entry => entry.Booking);
        if (byState.Contains(EntryState.Added))
            unitOfWork.DeferInsert(StatementFor(InsertSql, byState[EntryState.Added]));

        if (byState.Contains(EntryState.Modified))
            unitOfWork.Defer(StatementFor(UpdateSql, byState[EntryState.Modified]));
    }

    private static NpgsqlBatchCommand StatementFor(string sql, IEnumerable<Serialized<Booking>> documents)
    {
        var bookings = documents.Select(document => document.Value).ToList();
        return Sql.Statement(
            sql,
            bookings.Select(booking => booking.Id).ToArray(),
            bookings.Select(booking => booking.Owner).ToArray(),
            bookings.Select(booking => booking.Reference).ToArray(),
            bookings.Select(booking => booking.Status.ToString()).ToArray(),
            bookings.Select(booking => string.Join('\n', booking.Segments.Select(segment => segment.RunId))).ToArray(),
            documents.Select(document => document.Json).ToArray()
        );
    }

    private sealed record Entry(Serialized<Booking> Booking, EntryState State);
}
