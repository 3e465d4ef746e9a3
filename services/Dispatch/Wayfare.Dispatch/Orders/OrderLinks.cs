using Wayfare.Dispatch.Fleets;
using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;
using Wayfare.Messaging;

namespace Wayfare.Dispatch.Orders;

/// <summary>Keeps a ride in step with its booking. It acts on the newest known state, so the order of the events does not matter.</summary>
internal sealed class OrderLinks(Store<DispatchDb> store, FleetWriter writer)
{
    public const string NewsTimer = "booking-news";
    public const string TimeoutTimer = "link-timeout";

    /// <summary>The booking, or null if none has been heard of that this order may follow. Another seller's looks like none at all.</summary>
    public static async Task<Api.BookingEvent?> BookingOfAsync(Work work, OrderOrigin origin) =>
        (await work.FollowBookingAsync(origin.BookingId!)).Booking is { } booking && (origin.MayFollowAnyBooking || booking.Owner == origin.Owner) ? booking : null;

    /// <summary>Null while the passengers have no seats on a train with a known arrival.</summary>
    public static double? PickupTime(OrderOrigin origin, Api.BookingEvent? booking) =>
        booking is { Status: Api.BookingStatus.Held or Api.BookingStatus.Confirmed, Arrival.Year: > 1970 and < 2200 } ? booking.Arrival.AddMinutes(origin.MinutesAfterArrival).ToSeconds() : null;

    /// <summary>A passenger who is already in the taxi rides on, whatever becomes of the booking.</summary>
    public static void Apply(HostedFleet fleet, HostedOrder order, Api.BookingEvent booking)
    {
        if (booking.Status == Api.BookingStatus.Cancelled)
            fleet.Engine.Cancel(order.Engine, new("booking-cancelled", "The train booking was cancelled."), fleet.Now);
        else if (booking.Status == Api.BookingStatus.Expired)
            fleet.Engine.Cancel(order.Engine, new("booking-expired", "The train booking expired before it was confirmed."), fleet.Now);
        else if (PickupTime(order.Origin, booking) is { } pickupAt)
            fleet.Engine.Retime(order.Engine, pickupAt, fleet.Now);
    }

    public async Task FollowAsync(Operation operation, string bookingId)
    {
        foreach (var (id, fleet) in await LiveOrdersAsync("booking_id", bookingId))
            await UpdateAsync(operation, fleet, id, isOverdue: false);
    }

    public async Task GiveUpIfUnknownAsync(Operation operation, string orderId)
    {
        foreach (var (id, fleet) in await LiveOrdersAsync("id", orderId))
            await UpdateAsync(operation, fleet, id, isOverdue: true);
    }

    private Task<List<(string Id, string Fleet)>> LiveOrdersAsync(string column, string value) =>
        store.Database.QueryAsync($"SELECT id, fleet FROM orders WHERE {column} = $1 AND ended_at IS NULL ORDER BY id", row => (row.GetString(0), row.GetString(1)), value);

    private Task<Answer> UpdateAsync(Operation operation, string fleetId, string orderId, bool isOverdue) => writer.ChangeAsync(operation, fleetId, async turn =>
    {
        if (turn.Fleet.Find(orderId) is not { } order)
            return Answer.Done;
        if (await BookingOfAsync(turn.Work, order.Origin) is { } booking)
            Apply(turn.Fleet, order, booking);
        else if (isOverdue)
            turn.Fleet.Engine.Cancel(order.Engine, new("booking-not-found", "No booking with this id, made with the same key, appeared in time."), turn.Fleet.Now);
        turn.Settle(orderId);
        return Answer.Done;
    });
}
