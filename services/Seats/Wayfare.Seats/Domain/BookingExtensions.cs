using Wayfare.Contracts;
using Wayfare.Seats.Engine;

namespace Wayfare.Seats.Domain;

internal static class BookingExtensions
{
    public static bool IsLive(this BookingStatus status) =>
        status is BookingStatus.Held or BookingStatus.Confirmed or BookingStatus.Waitlisted;

    public static IEnumerable<Ticket> LiveTickets(this Booking booking) =>
        booking.Tickets.Where(ticket => ticket.Status.IsLive());

    public static LegRange Legs(this BookedSegment segment) => new(segment.FromCall, segment.ToCall);

    public static BookedSegment SegmentOn(this Booking booking, string runId) =>
        booking.Segments.First(segment => segment.RunId == runId);

    /// <summary>Sets the status of the booking and of its live tickets.</summary>
    public static Booking WithStatus(this Booking booking, BookingStatus status)
    {
        var tickets = booking.Tickets.Select(ticket =>
            ticket.Status.IsLive() ? ticket with { Status = status } : ticket
        );
        return booking with { Status = status, Tickets = [.. tickets] };
    }
}
