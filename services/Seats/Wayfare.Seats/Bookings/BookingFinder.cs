using Wayfare.Seats.Runs;

namespace Wayfare.Seats.Bookings;

/// <summary>Finds a booking by its id, for whoever may see it.</summary>
internal sealed class BookingFinder(Store<SeatsDb> store, RunFinder runs)
{
    public async Task<Answer> GetAsync(Caller caller, string id) =>
        await store.Database.QueryAsync("SELECT owner, document FROM bookings WHERE id = $1", row => (Owner: row.GetString(0), Json: row.GetFieldValue<byte[]>(1)), id) is [var found]
        && caller.Sees(found.Owner)
            ? new Answer(StatusCodes.Status200OK, found.Json)
            : Problem.NotFound("booking", id);

    /// <summary>Queues a change to a booking. Its runs are looked up first, so that they are locked before it, as everywhere else.</summary>
    public async Task<Answer> WriteAsync(Operation operation, string id, Func<RunTurn, Booking, ValueTask<Answer>> decide, IEnumerable<string>? moreRunIds = null)
    {
        var found = await store.Database.QueryAsync("SELECT owner, run_ids FROM bookings WHERE id = $1", row => (Owner: row.GetString(0), RunIds: row.GetFieldValue<string[]>(1)), id);
        return found is [var booking] && operation.Caller.Sees(booking.Owner)
            ? await runs.WriteAsync(operation, [.. booking.RunIds, .. moreRunIds ?? []], async turn => await decide(turn, await BookingShelf.LoadAsync(turn, id)))
            : await runs.WriteAsync(operation, [], _ => ValueTask.FromResult(Problem.NotFound("booking", id)));
    }
}
