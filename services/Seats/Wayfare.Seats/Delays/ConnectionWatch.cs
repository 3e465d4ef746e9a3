using Wayfare.Seats.Bookings;
using Wayfare.Seats.Journeys;

namespace Wayfare.Seats.Delays;

/// <summary>After a delay, looks whether a booking's change of trains still works. The search for other trains runs outside the writer.</summary>
internal sealed class ConnectionWatch(BookingFinder bookings, JourneySearch search)
{
    public const string Timer = "connection";
    private const int MaxAlternatives = 3;

    public async Task OfferAlternativesAsync(Operation operation, string bookingId)
    {
        JourneyQuery? onward = null;
        await bookings.WriteAsync(operation, bookingId, async (turn, booking) =>
        {
            onward = await OnwardQueryAsync(turn, booking);
            return Answer.Done;
        });
        if (onward is null)
            return;

        var journeys = await search.FindAsync(onward);
        if (journeys.Count < MaxAlternatives)
            journeys.AddRange(await search.FindAsync(onward with { Date = onward.Date.AddDays(1) }));
        await bookings.WriteAsync(operation, bookingId, async (turn, booking) =>
        {
            // If the times have moved again meanwhile, so has this timer.
            if (await OnwardQueryAsync(turn, booking) == onward)
            {
                var soonest = journeys.OrderBy(journey => journey.Arrival).Take(MaxAlternatives).ToList();
                BookingShelf.Record<ConnectionBroken>(turn, booking, "connection-broken", news => new ConnectionBroken(news) { Station = onward.From, Alternatives = soonest });
            }

            return Answer.Done;
        });
    }

    private static async Task<JourneyQuery?> OnwardQueryAsync(RunTurn turn, Booking booking)
    {
        if (booking.Status is not (BookingStatus.Held or BookingStatus.Confirmed))
            return null;
        var stages = await Itinerary.OfAsync(turn, booking);
        if (Itinerary.FirstMissedChange(stages) is not (>= 0 and var missed))
            return null;
        var stranded = stages[missed].To;
        var ready = stranded.ExpectedArrival.AddSeconds(stranded.TransferSeconds);
        return new JourneyQuery(stranded.Station, stages[^1].To.Station, DateOnly.FromDateTime(ready.DateTime))
        {
            NotBefore = ready,
            Passengers = booking.LiveTickets().DistinctBy(ticket => ticket.Passenger).Count(),
        };
    }
}
