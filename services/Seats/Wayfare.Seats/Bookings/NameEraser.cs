namespace Wayfare.Seats.Bookings;

/// <summary>Erases passengers' names. Events never carry them, so they stand only in the booking and in answers kept for repeats.</summary>
internal sealed class NameEraser(BookingFinder bookings, Store<SeatsDb> store)
{
    public async Task<Answer> EraseAsync(Operation operation, string id, EraseNames request)
    {
        var answer = await bookings.WriteAsync(operation, id, (turn, booking) =>
        {
            foreach (var position in request.Passengers ?? [])
                Check.Range(position, "passengers", 0, booking.Passengers.Count - 1);
            var erased = booking.Passengers.Select((passenger, i) => request.Passengers?.Contains(i) != false ? passenger with { Name = null } : passenger).ToList();
            return ValueTask.FromResult(erased.SequenceEqual(booking.Passengers) ? BookingShelf.Show(booking) : BookingShelf.Record<NamesErased>(turn, booking with { Passengers = erased }));
        });

        // This reads the whole inbox, so it stays out of the writer. A repeated request runs it again.
        if (!answer.IsRefusal)
            await store.Database.ExecuteAsync("UPDATE inbox SET body = (SELECT document FROM bookings WHERE id = $1) WHERE location = $2", id, BookingShelf.PathOf(id));
        return answer;
    }
}
