using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Bookings;

/// <summary>
/// Erases passengers' names. Events never carry them, so they stand only in the booking and in responses kept for
/// repeats.
/// </summary>
internal sealed class NameEraser(BookingFinder bookings, ServiceDatabase<SeatsDb> database)
{
    public Task<Outcome<Serialized<Booking>>> EraseAsync(Operation operation, string id, EraseNames request) =>
        bookings.WriteAsync(operation, id, (context, booking) =>
            ValueTask.FromResult(Erase(context, booking, request.Passengers))
        );

    /// <summary>
    /// Replaces every kept response that shows the booking. This reads the whole inbox, so it stays out of the writer.
    /// </summary>
    /// <param name="location">What those responses were stored under.</param>
    public Task EraseFromInboxAsync(string id, string location) =>
        database.DataSource.ExecuteAsync(
            "UPDATE inbox SET body = (SELECT document FROM bookings WHERE id = $1) WHERE location = $2",
            id,
            location
        );

    /// <param name="positions">Null for all passengers.</param>
    private static Outcome<Serialized<Booking>> Erase(
        RunContext context,
        Booking booking,
        IReadOnlyList<int>? positions
    )
    {
        var passengers = booking.Passengers.ToArray();
        foreach (var position in positions ?? Enumerable.Range(0, passengers.Length))
        {
            Check.Range(position, "passengers", 0, passengers.Length - 1);
            passengers[position] = passengers[position] with { Name = null };
        }

        if (passengers.SequenceEqual(booking.Passengers))
            return new Serialized<Booking>(booking);

        return context.SaveBooking<NamesErased>(booking with { Passengers = passengers });
    }
}
