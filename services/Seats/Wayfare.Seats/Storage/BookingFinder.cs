using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;

namespace Wayfare.Seats.Storage;

/// <summary>Finds a booking by its id, for whoever may see it.</summary>
internal sealed class BookingFinder(ServiceDatabase<SeatsDb> database, RunFinder runs)
{
    public async Task<Outcome<Serialized<Booking>>> GetAsync(Caller caller, string id)
    {
        var rows = await database.DataSource.QueryAsync(
            "SELECT owner, document FROM bookings WHERE id = $1",
            row => (Owner: row.GetString(0), Json: row.GetFieldValue<byte[]>(1)),
            id
        );
        if (rows is not [var found] || !caller.Sees(found.Owner))
            return Refusal.NotFound("booking", id);

        return new Serialized<Booking>(found.Json);
    }

    /// <summary>
    /// Queues a change to a booking. Its runs are looked up first, so that they are locked before it, as everywhere
    /// else.
    /// </summary>
    public async Task<Outcome<T>> WriteAsync<T>(
        Operation operation,
        string id,
        Func<RunContext, Booking, ValueTask<Outcome<T>>> decide,
        IEnumerable<string>? moreRunIds = null
    )
    {
        var rows = await database.DataSource.QueryAsync(
            "SELECT owner, run_ids FROM bookings WHERE id = $1",
            row => (Owner: row.GetString(0), RunIds: row.GetFieldValue<string[]>(1)),
            id
        );
        if (rows is not [var found] || !operation.Caller.Sees(found.Owner))
        {
            // The refusal passes through the writer, which keeps it for repeats.
            return await runs.WriteAsync(operation, [], _ =>
                ValueTask.FromResult<Outcome<T>>(Refusal.NotFound("booking", id))
            );
        }

        string[] runIds = [.. found.RunIds, .. moreRunIds ?? []];
        return await runs.WriteAsync<T>(operation, runIds, async context =>
            await decide(context, await context.LoadBookingAsync(id))
        );
    }
}
