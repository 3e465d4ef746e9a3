using Wayfare.Seats.Fares;
using Wayfare.Seats.Holds;
using Wayfare.Seats.Vouchers;
using Wayfare.Seats.Waiting;

namespace Wayfare.Seats.Bookings;

internal sealed class CancellationDesk(BookingFinder bookings)
{
    public Task<Answer> CancelAsync(Operation operation, CancelBooking request)
    {
        Check.That(!string.IsNullOrEmpty(request.BookingId), "bookingId", "is needed.");
        Check.Count(request.Tickets, "tickets", 1, SeatsLimits.Passengers * SeatsLimits.Segments);
        return bookings.WriteAsync(operation, request.BookingId, async (turn, booking) =>
        {
            if (request.Tickets?.Except(booking.Tickets.Select(ticket => ticket.Id)).FirstOrDefault() is { } stranger)
                throw new BadInputException("tickets", $"this booking has no ticket {Quoted.Text(stranger)}.");
            var ending = booking.LiveTickets().Where(ticket => request.Tickets?.Contains(ticket.Id) != false).ToList();
            if (ending.Count == 0)
                return BookingShelf.Show(booking);
            var stages = await Itinerary.OfAsync(turn, booking);
            var refund = booking.Status == BookingStatus.Confirmed ? (await Pricing.ForAsync(turn, stages, mustAgree: false)).Refund(ending, turn.Now) : 0;
            var answer = BookingShelf.Record<BookingCancelled>(turn, await EndAsync(turn, booking, ending, BookingStatus.Cancelled, refund));
            await WaitingList.OfferAsync(turn, stages);
            return answer;
        });
    }

    /// <summary>Ends some or all of a booking's live tickets and frees what they held. The caller records it, and offers the seats on.</summary>
    public static async Task<Booking> EndAsync(RunTurn turn, Booking booking, IReadOnlyCollection<Ticket> ending, BookingStatus end, long refund)
    {
        var ids = ending.Select(ticket => ticket.Id).ToHashSet();
        var after = booking with { Tickets = [.. booking.Tickets.Select(ticket => ids.Contains(ticket.Id) ? ticket with { Status = end } : ticket)] };
        foreach (var stage in await Itinerary.OfAsync(turn, booking))
        {
            if (booking.Status == BookingStatus.Waitlisted)
                WaitingList.Recount(turn, stage.Run, after);
            else
                Seater.Release(turn, stage.Run, ending);
        }

        var isPaid = booking.Status == BookingStatus.Confirmed;
        if (isPaid)
            after = after with { Refund = booking.Price with { Amount = (booking.Refund?.Amount ?? 0) + refund } };
        if (after.LiveTickets().Any())
            return isPaid ? after : after with { Price = booking.Price with { Amount = after.LiveTickets().Sum(ticket => ticket.Paid) } };
        if (!isPaid)
        {
            turn.ClearTimer(HoldDesk.Timer, booking.Id);
            await VoucherPurse.GiveBackAsync(turn, booking);
        }

        return after with { Status = end };
    }
}
