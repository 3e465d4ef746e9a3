using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Journeys;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Delays;

/// <summary>
/// After a delay, looks whether a booking's change of trains still works, and offers other trains if not.
/// </summary>
internal sealed class ConnectionMonitor(BookingFinder bookings, JourneySearch search)
{
    private const int MaxAlternatives = 3;

    public async Task OfferAlternativesAsync(Operation operation, string bookingId)
    {
        var missed = await bookings.WriteAsync<JourneyQuery?>(operation, bookingId, async (context, booking) =>
            await FindOnwardQueryAsync(context, booking)
        );
        if (missed.Refusal is not null || missed.GetValue() is not { } onward)
            return;

        // The search takes a while, so it runs between two visits to the writer.
        var alternatives = await FindAlternativesAsync(onward);
        await bookings.WriteAsync<Unit>(operation, bookingId, async (context, booking) =>
        {
            // If the times have moved again meanwhile, the timer was set again too.
            if (await FindOnwardQueryAsync(context, booking) == onward)
            {
                context.SaveBooking<ConnectionBroken>(booking, "connection-broken", body => new ConnectionBroken(body)
                {
                    Station = onward.From,
                    Alternatives = alternatives,
                });
            }

            return Outcome.Done;
        });
    }

    /// <summary>The journey still to make from where the passengers are stranded; null if every change works.</summary>
    private static async Task<JourneyQuery?> FindOnwardQueryAsync(RunContext context, Booking booking)
    {
        if (booking.Status is not (BookingStatus.Held or BookingStatus.Confirmed))
            return null;

        var segments = await context.LoadSegmentsAsync(booking);
        if (Itinerary.FirstMissedChange(segments) is not { } missed)
            return null;

        var stranded = segments[missed].To;
        var readyAt = stranded.ExpectedArrival.AddSeconds(stranded.TransferSeconds);
        return new JourneyQuery(stranded.Station, segments[^1].To.Station, DateOnly.FromDateTime(readyAt.DateTime))
        {
            NotBefore = readyAt,
            Passengers = booking.LiveTickets().DistinctBy(ticket => ticket.Passenger).Count(),
        };
    }

    private async Task<List<Journey>> FindAlternativesAsync(JourneyQuery onward)
    {
        var journeys = await search.FindAsync(onward);
        if (journeys.Count < MaxAlternatives)
            journeys.AddRange(await search.FindAsync(onward with { Date = onward.Date.AddDays(1) }));

        return [.. journeys.OrderBy(journey => journey.Arrival).Take(MaxAlternatives)];
    }
}
