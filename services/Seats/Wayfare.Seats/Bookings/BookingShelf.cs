namespace Wayfare.Seats.Bookings;

/// <summary>The bookings that one batch has read or changed. Only seats stay in memory between batches; bookings are read when needed.</summary>
internal sealed class BookingShelf
{
    private readonly Dictionary<string, Entry> entries = [];

    /// <summary>The tariffs that this batch has read.</summary>
    public Dictionary<string, Tariff> Tariffs { get; } = [];

    public static BookingShelf Of(RunTurn turn) => turn.Scratch<BookingShelf>();

    /// <summary>Reads and locks bookings. One with several trains can be reached through any of them, so the runs' locks are not enough.</summary>
    public static async ValueTask<List<Booking>> LoadAsync(RunTurn turn, IEnumerable<string> ids)
    {
        var entries = Of(turn).entries;
        var wanted = ids.Distinct().ToList();
        if (wanted.FindAll(id => !entries.ContainsKey(id)) is { Count: > 0 } missing)
        {
            var found = await turn.Connection.QueryAsync("SELECT document FROM bookings WHERE id = ANY($1) ORDER BY id FOR NO KEY UPDATE", row => Document.Read<Booking>(row, 0), missing);
            found.ForEach(booking => entries[booking.Id] = new Entry(booking, Json: null, IsNew: false));
        }

        return wanted.ConvertAll(id => entries[id].Booking);
    }

    public static async ValueTask<Booking> LoadAsync(RunTurn turn, string id) => (await LoadAsync(turn, [id]))[0];

    /// <summary>Stores the booking's next version with the event that tells of it.</summary>
    public static Answer Record<TEvent>(RunTurn turn, Booking booking, string? reason = null, Func<BookingEvent, BookingEvent>? extend = null)
        where TEvent : BookingEvent
    {
        var entries = Of(turn).entries;
        var isFirst = booking.Version == 0;
        booking = booking with { Version = booking.Version + 1, Reason = reason, Arrival = booking.Segments[^1].Arrival };
        var json = Document.Of(booking);
        entries[booking.Id] = new Entry(booking, json, isFirst || entries[booking.Id].IsNew);
        var news = new BookingEvent(booking, turn.Now);
        turn.Publish<TEvent>(extend?.Invoke(news) ?? news);
        return new Answer(isFirst ? StatusCodes.Status201Created : StatusCodes.Status200OK, json, PathOf(booking.Id));
    }

    /// <summary>The answer for a request that changed nothing.</summary>
    public static Answer Show(Booking booking) => Answer.Ok(booking) with { Location = PathOf(booking.Id) };

    /// <summary>Also stored with every answer that holds the booking, so that its names can be erased there.</summary>
    public static string PathOf(string id) => $"/v1/bookings/{id}";

    public void Save(RunTurn turn)
    {
        foreach (var group in entries.Values.Where(entry => entry.Json is not null).GroupBy(entry => entry.IsNew))
        {
            // Run ids never contain a line break, and unnest cannot take lists of lists.
            const string Rows = "unnest($1, $2, $3, $4, $5, $6) AS given (id, owner, reference, status, run_ids, document)";
            Action<Npgsql.NpgsqlBatchCommand> defer = group.Key ? turn.DeferInsert : turn.Defer;
            defer(Sql.Statement(
                group.Key
                    ? $"INSERT INTO bookings (id, owner, reference, status, run_ids, document) SELECT id, owner, reference, status, string_to_array(run_ids, E'\\n'), document FROM {Rows}"
                    : $"UPDATE bookings SET status = given.status, run_ids = string_to_array(given.run_ids, E'\\n'), document = given.document FROM {Rows} WHERE bookings.id = given.id",
                group.Select(entry => entry.Booking.Id).ToArray(),
                group.Select(entry => entry.Booking.Owner).ToArray(),
                group.Select(entry => entry.Booking.Reference).ToArray(),
                group.Select(entry => entry.Booking.Status.ToString()).ToArray(),
                group.Select(entry => string.Join('\n', entry.Booking.Segments.Select(segment => segment.RunId))).ToArray(),
                group.Select(entry => entry.Json).ToArray()));
        }
    }

    /// <param name="Json">Null while it is unchanged.</param>
    private sealed record Entry(Booking Booking, byte[]? Json, bool IsNew);
}

internal static class BookingRules
{
    public static bool IsLive(this BookingStatus status) => status is BookingStatus.Held or BookingStatus.Confirmed or BookingStatus.Waitlisted;

    public static IEnumerable<Ticket> LiveTickets(this Booking booking) => booking.Tickets.Where(ticket => ticket.Status.IsLive());

    public static LegRange Legs(this BookedSegment segment) => new(segment.FromCall, segment.ToCall);

    /// <summary>Sets the status of the booking and of its live tickets.</summary>
    public static Booking WithStatus(this Booking booking, BookingStatus status) =>
        booking with { Status = status, Tickets = [.. booking.Tickets.Select(ticket => ticket.Status.IsLive() ? ticket with { Status = status } : ticket)] };
}
