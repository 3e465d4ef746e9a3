using Wayfare.Seats.Bookings;
using Wayfare.Seats.Waiting;

namespace Wayfare.Seats.Holds;

/// <summary>Holds, and their two ends. Both pass through the writer and read its clock, so a confirmation and an expiry cannot both win.</summary>
internal sealed class HoldDesk(BookingFinder bookings)
{
    /// <summary>Rings when a hold runs out, or when the train of a waiting booking leaves.</summary>
    public const string Timer = "booking-deadline";

    /// <summary>Records a booking that has just got its seats.</summary>
    public static Answer ConfirmOrHold(RunTurn turn, Booking booking, int? holdSeconds, string? reason = null)
    {
        if (holdSeconds is not { } seconds)
        {
            if (booking.Status == BookingStatus.Confirmed)
                return BookingShelf.Record<BookingConfirmed>(turn, booking, reason);
            turn.ClearTimer(Timer, booking.Id);
            return BookingShelf.Record<BookingConfirmed>(turn, booking.WithStatus(BookingStatus.Confirmed) with { HoldExpiresAt = null }, reason);
        }

        turn.SetTimer(Timer, booking.Id, turn.Now.AddSeconds(seconds));
        return BookingShelf.Record<BookingHeld>(turn, booking.WithStatus(BookingStatus.Held) with { HoldExpiresAt = turn.Now.AddSeconds(seconds) }, reason);
    }

    public Task<Answer> ConfirmAsync(Operation operation, string id) => bookings.WriteAsync(operation, id, async (turn, booking) =>
        (booking.Status == BookingStatus.Held && await TryExpireAsync(turn, booking) ? BookingStatus.Expired : booking.Status) switch
        {
            BookingStatus.Held => ConfirmOrHold(turn, booking, holdSeconds: null),
            BookingStatus.Confirmed => BookingShelf.Show(booking),
            BookingStatus.Expired => Problem.Conflict("hold-expired", "The hold has run out, and its seats are on sale again."),
            BookingStatus.Waitlisted => Problem.Conflict("waitlisted", "This booking has no seats yet. It is promoted by itself when some fall free."),
            _ => Problem.Conflict("booking-cancelled", "This booking was cancelled."),
        });

    public Task<Answer> ExpireIfDueAsync(Operation operation, string id) => bookings.WriteAsync(operation, id, async (turn, booking) =>
    {
        // A delay moves a waiting booking's deadline, and another copy's clock may be ahead.
        if (!await TryExpireAsync(turn, booking) && DeadlineOf(booking) is { } later)
            turn.SetTimer(Timer, id, later);
        return Answer.Done;
    });

    private static DateTimeOffset? DeadlineOf(Booking booking) =>
        booking.Status switch { BookingStatus.Held => booking.HoldExpiresAt, BookingStatus.Waitlisted => booking.Segments[0].Departure, _ => null };

    private static async Task<bool> TryExpireAsync(RunTurn turn, Booking booking)
    {
        if (!(DeadlineOf(booking) <= turn.Now))
            return false;
        BookingShelf.Record<BookingExpired>(turn, await CancellationDesk.EndAsync(turn, booking, [.. booking.LiveTickets()], BookingStatus.Expired, refund: 0));
        await WaitingList.OfferAsync(turn, await Itinerary.OfAsync(turn, booking));
        return true;
    }
}
