using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Tours.Cities;
using Wayfare.Tours.Planning;

namespace Wayfare.Tours.Itineraries;

/// <summary>Keeps tours in step with their booking and its ride. It looks only at their newest state, so the order of events does not matter.</summary>
internal sealed class TourLinks(Store<ToursDb> store)
{
    public const string NewsTimer = "booking-news";
    public const string DeadlineTimer = "link-deadline";

    public static void Apply(Work<ToursDb> work, TourRow row, BookingLink link, CityClock clock)
    {
        if (row.Status == TourStatus.Cancelled || BookingOf(row, link) is not { } booking)
            return;
        if (booking.Status is BookingStatus.Cancelled or BookingStatus.Expired)
        {
            work.Cancel(row, booking.Status == BookingStatus.Cancelled ? "booking-cancelled" : "booking-expired");
            return;
        }

        if (booking.Status == BookingStatus.Waitlisted)
            return;
        var rides = link.Orders.Where(order => order is { Kind: OrderKind.Ride, Status: not (OrderStatus.Cancelled or OrderStatus.Unserved) });
        var readyAt = rides.Select(ride => ride.DropoffAt ?? booking.Arrival).Append(booking.Arrival).Max();
        readyAt = DateTimeOffset.FromUnixTimeSeconds(Math.Clamp(readyAt.ToUnixTimeSeconds(), 0, 8_000_000_000)).AddMinutes(row.MinutesAfterRide);
        var request = row.ToRequest();

        // A train that comes in before the first day begins changes nothing, however late it is.
        if (row.Status != TourStatus.Waiting && request.Wishes.Days.All(day => DayFrame.StartOf(day, readyAt, clock) == DayFrame.StartOf(day, request.ReadyAt, clock)))
            return;
        row.Status = row.Status == TourStatus.Waiting ? TourStatus.Planning : row.Status;
        work.QueuePlan(row, request with { ReadyAt = readyAt });
    }

    public Task FollowAsync(Operation operation, string bookingId) => store.WriteAsync(operation, async work =>
    {
        var link = await work.FollowBookingAsync(bookingId);
        foreach (var id in await work.Db.Tours.Where(tour => tour.BookingId == bookingId && tour.Status != TourStatus.Cancelled).Select(tour => tour.Id).OrderBy(id => id).ToListAsync())
        {
            var row = (await work.LockTourAsync(id))!;
            var city = (await work.Db.Cities.FindAsync(row.CityId))!.ToView();
            Apply(work, row, link, new CityClock(CitySettingsCheck.Zone(city.TimeZone, "timeZone")));
        }

        return Answer.Done;
    });

    /// <summary>Another seller's booking ends the same way as one that does not exist, so that ids cannot be probed.</summary>
    public async Task GiveUpAsync(Operation operation, string tourId)
    {
        await using var db = store.Read();
        if (await db.Tours.Where(tour => tour.Id == tourId && tour.Status == TourStatus.Waiting).Select(tour => tour.BookingId).FirstOrDefaultAsync() is not { } bookingId)
            return;
        await store.WriteAsync(operation, async work =>
        {
            var link = await work.FollowBookingAsync(bookingId);
            if (await work.LockTourAsync(tourId) is { Status: TourStatus.Waiting } row && BookingOf(row, link) is null)
                work.Cancel(row, "booking-not-found");
            return Answer.Done;
        });
    }

    private static BookingEvent? BookingOf(TourRow row, BookingLink link) => row.MayFollowAnyBooking || link.Booking?.Owner == row.Owner ? link.Booking : null;
}
