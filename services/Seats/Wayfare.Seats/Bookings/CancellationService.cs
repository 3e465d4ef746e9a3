using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Fares;
using Wayfare.Seats.Lifecycle;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Bookings;

/// <summary>Cancels a booking, or some of its tickets.</summary>
internal sealed class CancellationService(BookingFinder bookings)
{
    public Task<Outcome<Serialized<Booking>>> CancelAsync(Operation operation, CancelBooking request)
    {
        Check.That(!string.IsNullOrEmpty(request.BookingId), "bookingId", "is needed.");
        Check.Count(request.Tickets, "tickets", 1, SeatsLimits.Passengers * SeatsLimits.Segments);
        return bookings.WriteAsync(operation, request.BookingId, (context, booking) =>
            DecideAsync(context, booking, request.Tickets)
        );
    }

    /// <param name="ticketIds">Null for all.</param>
    private static async ValueTask<Outcome<Serialized<Booking>>> DecideAsync(
        RunContext context,
        Booking booking,
        IReadOnlyList<string>? ticketIds
    )
    {
        var unknownId = ticketIds?.Except(booking.Tickets.Select(ticket => ticket.Id)).FirstOrDefault();
        if (unknownId is not null)
            throw new BadInputException("tickets", $"this booking has no ticket {Quoted.Text(unknownId)}.");

        var ending = booking.LiveTickets().Where(ticket => ticketIds is null || ticketIds.Contains(ticket.Id)).ToList();
        if (ending.Count == 0)
            return new Serialized<Booking>(booking);

        var segments = await context.LoadSegmentsAsync(booking);
        var refund = 0L;
        if (booking.Status == BookingStatus.Confirmed)
        {
            var refunds = await Refunds.LoadAsync(context, booking);
            refund = ending.Sum(refunds.RefundOf);
        }

        var cancelled = await BookingLifecycle.EndTicketsAsync(
            context,
            booking,
            ending,
            BookingStatus.Cancelled,
            refund
        );
        var saved = context.SaveBooking<BookingCancelled>(cancelled);
        await WaitingList.OfferFreeSeatsAsync(context, segments.Select(segment => segment.Run));
        return saved;
    }
}
