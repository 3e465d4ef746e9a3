using System.Text.Json;
using Wayfare.Contracts;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>The newest that this service has heard of a booking and, in Tours, of the orders placed on it.</summary>
/// <param name="Booking">Null until one of its events has come.</param>
public sealed record BookingLink(BookingEvent? Booking, IReadOnlyList<OrderEvent> Orders);

public static class BookingLinks
{
    /// <summary>
    /// Reads what is known of a booking, and asks to be told of all later news through the timer named in
    /// <see cref="ServiceBuilder{TDb}.FollowBookings"/>. The row stays locked, so no event can slip in between.
    /// </summary>
    public static async Task<BookingLink> FollowBookingAsync(this Work work, string bookingId) =>
        (await work.Connection.QueryAsync(
            """
            INSERT INTO booking_links (booking_id, version, rides, followed, keep_until) VALUES ($1, 0, '{}', true, $2)
            ON CONFLICT (booking_id) DO UPDATE SET followed = true
            RETURNING booking, rides::text
            """,
            row => new BookingLink(
                row.IsDBNull(0) ? null : JsonSerializer.Deserialize<BookingEvent>(row.GetFieldValue<byte[]>(0), ContractJson.Options),
                [.. JsonSerializer.Deserialize<Dictionary<string, OrderEvent>>(row.GetString(1), ContractJson.Options)!.Values]),
            bookingId,
            work.Now + BookingNews.KeptAfterArrival))[0];
}
