using Wayfare.Contracts;
using Wayfare.Testing;
using static Wayfare.Dispatch.Tests.Service.DispatchApp;

namespace Wayfare.Dispatch.Tests.Service;

[Collection(nameof(DispatchApp))]
public sealed class BookingLinkTests(DispatchApp dispatch)
{
    private readonly string bookingId = Guid.NewGuid().ToString();
    private readonly DateTimeOffset arrival = DateTimeOffset.FromUnixTimeSeconds(
        dispatch.App.Clock.GetUtcNow().AddHours(5).ToUnixTimeSeconds()
    );

    [Fact]
    public async Task A_ride_follows_its_train_in_whatever_order_the_events_come()
    {
        var fleet = await dispatch.NewFleetAsync(null, 1);
        var ride = await dispatch.PlaceAsync(new(fleet, At(0), At(6)) { BookingId = bookingId });
        Assert.Equal((OrderStatus.Waiting, null), (ride.Status, ride.PickupAt));

        await TellAsync("booking-retimed", version: 2, BookingStatus.Confirmed, delayMinutes: 45);
        await TellAsync("booking-confirmed", version: 1, BookingStatus.Confirmed);
        var timed = await dispatch.UntilAsync(ride, order => order.Status == OrderStatus.Scheduled);
        Assert.Equal((arrival.AddMinutes(55), "km1"), (timed.PickupAt, timed.PlannedVehicle));
        Assert.Equal(
            timed.DropoffAt,
            (DateTimeOffset?)(await dispatch.EventAsync("order-scheduled", ride)).Message["dropoffAt"]
        );

        var later = await dispatch.PlaceAsync(
            new(fleet, At(0), At(6)) { BookingId = bookingId, MinutesAfterArrival = 120 }
        );
        Assert.Equal(arrival.AddMinutes(165), later.PickupAt);
        (await dispatch.Operator.PostAsync($"/v1/orders/{ride.Id}/retime", new RetimeOrder(arrival))).Expect(
            409,
            "follows-booking"
        );

        // Some tickets cancelled, and the booking stands.
        await TellAsync("booking-cancelled", version: 3, BookingStatus.Confirmed, delayMinutes: 50);
        await dispatch.UntilAsync(ride, order => order.PickupAt == arrival.AddMinutes(60));
        dispatch.App.Clock.Advance(arrival.AddMinutes(51) - dispatch.App.Clock.GetUtcNow());
        await dispatch.UntilAsync(ride, order => order.Vehicle == "km1");

        await TellAsync("booking-cancelled", version: 4, BookingStatus.Cancelled);
        Assert.Equal(
            "booking-cancelled",
            (await dispatch.UntilAsync(ride, order => order.Status == OrderStatus.Cancelled)).Reason?.Code
        );
        await dispatch.EventAsync("order-cancelled", later);
        Assert.Equal(
            OrderStatus.Cancelled,
            (await dispatch.PlaceAsync(new(fleet, At(0), At(6)) { BookingId = bookingId })).Status
        );
    }

    [Fact]
    public async Task A_ride_waits_with_a_waitlisted_booking_and_falls_when_it_expires()
    {
        var ride = await dispatch.PlaceAsync(
            new(await dispatch.NewFleetAsync(null, 1), At(0), At(6)) { BookingId = bookingId }
        );
        await TellAsync("booking-waitlisted", version: 1, BookingStatus.Waitlisted);
        await TellAsync("booking-expired", version: 2, BookingStatus.Expired);
        var ended = await dispatch.UntilAsync(ride, order => order.Status == OrderStatus.Cancelled);
        Assert.Equal(("booking-expired", null), (ended.Reason?.Code, ended.PickupAt));
    }

    [Fact]
    public async Task Another_sellers_booking_is_as_good_as_none()
    {
        var fleet = await dispatch.NewFleetAsync(null, 1);
        var stranger = await dispatch.PlaceAsync(
            new(fleet, At(0), At(6)) { BookingId = bookingId },
            await dispatch.Operator.NewKeyAsync("seller")
        );
        var own = await dispatch.PlaceAsync(new(fleet, At(0), At(6)) { BookingId = bookingId });
        await TellAsync("booking-confirmed", version: 1, BookingStatus.Confirmed);
        await dispatch.UntilAsync(own, order => order.Status == OrderStatus.Scheduled);

        dispatch.App.Clock.Advance(TimeSpan.FromMinutes(11));
        var ended = await dispatch.UntilAsync(stranger, order => order.Status == OrderStatus.Cancelled);
        Assert.Equal(("booking-not-found", null), (ended.Reason?.Code, ended.PickupAt));
        Assert.Equal(OrderStatus.Scheduled, (await dispatch.UntilAsync(own, _ => true)).Status);
    }

    [Fact]
    public async Task A_ride_that_no_vehicle_can_take_gives_its_tour_no_time_until_one_can()
    {
        var fleet = await dispatch.NewFleetAsync(null, 1);
        var ride = await dispatch.PlaceAsync(new(fleet, At(0), At(6)) { BookingId = bookingId, Passengers = 7 });
        Assert.Equal("no-suitable-vehicle", ride.Reason?.Code);

        await TellAsync("booking-confirmed", version: 1, BookingStatus.Confirmed);
        Assert.Null((await dispatch.EventAsync("order-scheduled", ride)).Message["dropoffAt"]);

        await dispatch.Operator.PostAsync($"/v1/fleets/{fleet}/vehicles", new AddVehicle("van", At(2)) { Seats = 8 });
        var told = await dispatch.Events.WaitForAsync("order-scheduled", seen =>
            (string?)seen.Message["plannedVehicle"] == "van"
        );
        Assert.InRange(((DateTimeOffset)told.Message["dropoffAt"]! - arrival).TotalSeconds, 1_199, 1_201);
    }

    private Task TellAsync(string name, long version, BookingStatus status, int delayMinutes = 0) =>
        dispatch.App.Installation.PublishAsync(
            name,
            new BookingEvent
            {
                BookingId = bookingId,
                Version = version,
                Status = status,
                Owner = "someone",
                Arrival = arrival.AddMinutes(delayMinutes),
                OccurredAt = arrival,
            }
        );
}
