using Wayfare.Contracts;
using Wayfare.Testing;
using static Wayfare.Tours.Tests.Service.ToursApp;

namespace Wayfare.Tours.Tests.Service;

public class BookingLinkTests(ToursApp tours)
{
    private static readonly DateTimeOffset Arrival = new(2027, 6, 8, 11, 0, 0, TimeSpan.FromHours(2));

    [Fact]
    public async Task A_tour_follows_the_train_then_the_ride_and_falls_with_the_booking()
    {
        var (app, events) = await tours.GetAsync();
        var id = (await app.Operator.PostAsync("/v1/tours", TwoDays with { BookingId = "b-1" })).Expect(202).Text("id");
        await UntilAsync(app.Operator, id, tour => tour.Status == TourStatus.Waiting);
        await PublishAsync(app, "booking-confirmed", "b-1", 1, Arrival);
        var first = await UntilAsync(app.Operator, id, tour => tour.Status == TourStatus.Planned);
        Assert.Equal(Arrival.AddMinutes(20), first.Days[0].Start);

        var ride = new OrderEvent
        {
            OrderId = "o-1",
            BookingId = "b-1",
            Version = 1,
            Status = OrderStatus.Scheduled,
            DropoffAt = Arrival.AddMinutes(25),
        };
        await app.Installation.PublishAsync("order-scheduled", ride);
        var second = await UntilAsync(app.Operator, id, tour => tour.Days[0].Start == Arrival.AddMinutes(45));
        Assert.Equal(
            first.Days[1].Visits.Select(visit => (visit.SightId, visit.Start)),
            second.Days[1].Visits.Select(visit => (visit.SightId, visit.Start))
        );

        await app.Installation.PublishAsync(
            "order-cancelled",
            ride with
            {
                Version = 2,
                Status = OrderStatus.Cancelled,
            }
        );
        await UntilAsync(app.Operator, id, tour => tour.Days[0].Start == Arrival.AddMinutes(20));
        await PublishAsync(app, "booking-cancelled", "b-1", 2, Arrival, BookingStatus.Cancelled);
        Assert.Equal(
            "booking-cancelled",
            (string?)
                (await events.WaitForAsync("tour-cancelled", seen => (string?)seen.Message["tourId"] == id)).Message[
                    "reason"
                ]
        );
    }

    [Fact]
    public async Task Events_that_come_early_twice_and_out_of_order_give_the_newest_time()
    {
        var app = (await tours.GetAsync()).App;
        foreach (var version in new[] { 3, 1, 3, 2 })
            await PublishAsync(app, "booking-retimed", "b-2", version, Arrival.AddMinutes(10 * version));
        var id = (
            await app.Operator.PostAsync("/v1/tours", TwoDays with { BookingId = "b-2", MinutesAfterRide = 0 })
        ).Text("id");
        Assert.Equal(
            Arrival.AddMinutes(30),
            (await UntilAsync(app.Operator, id, tour => tour.Status == TourStatus.Planned)).Days[0].Start
        );
    }

    [Fact]
    public async Task A_link_to_an_unknown_or_foreign_booking_ends_and_a_queued_plan_survives_a_restart()
    {
        await using var app = await StartWithCityAsync();
        var seller = await app.Operator.NewKeyAsync("seller");
        await PublishAsync(app, "booking-confirmed", "foreign", 1, Arrival);
        var linked = await Task.WhenAll(
            new[] { "foreign", "unknown" }.Select(async booking =>
                (await seller.PostAsync("/v1/tours", TwoDays with { BookingId = booking })).Text("id")
            )
        );
        var queued = await Task.WhenAll(
            Enumerable.Range(0, 6).Select(async _ => (await seller.PostAsync("/v1/tours", TwoDays)).Text("id"))
        );
        await app.RestartAsync();
        app.Clock.Advance(TimeSpan.FromMinutes(11));
        foreach (var id in linked)
            Assert.Equal(
                "booking-not-found",
                (await UntilAsync(seller, id, tour => tour.Status != TourStatus.Waiting)).Reason
            );
        foreach (var id in queued)
            Assert.Equal(2, (await UntilAsync(seller, id, tour => tour.Status == TourStatus.Planned)).Version);
    }

    private static Task PublishAsync(
        TestApp app,
        string name,
        string id,
        long version,
        DateTimeOffset arrival,
        BookingStatus status = BookingStatus.Confirmed
    ) =>
        app.Installation.PublishAsync(
            name,
            new BookingEvent
            {
                BookingId = id,
                Owner = "someone",
                Version = version,
                Arrival = arrival,
                Status = status,
                OccurredAt = DateTimeOffset.UtcNow,
            }
        );
}
