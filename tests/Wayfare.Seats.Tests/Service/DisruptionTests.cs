using Wayfare.Contracts;
using static Wayfare.Seats.Tests.Service.SeatsApp;

namespace Wayfare.Seats.Tests.Service;

[Collection(nameof(SeatsApp))]
public sealed class DisruptionTests(SeatsApp seats)
{
    [Fact]
    public async Task A_delay_is_the_total_from_its_station_on_and_moves_only_those_it_reaches()
    {
        var run = await seats.RunAsync(2);
        var early = await seats.BookAsync(Request(run, "AB"));
        var late = await seats.BookAsync(Request(run, "AD"));
        await seats.Api.PostAsync($"/v1/runs/{run}/delays", new { station = "C", minutes = 45 });
        await seats.Api.PostAsync($"/v1/runs/{run}/delays", new { station = "C", minutes = 20 });
        Assert.Equal(
            (1, late.Arrival.AddMinutes(20)),
            ((await seats.GetAsync(early)).Version, (await seats.GetAsync(late)).Arrival)
        );
        await seats.EventAsync("booking-retimed", late);
    }

    [Fact]
    public async Task A_broken_connection_is_announced_with_the_next_journeys_that_have_seats()
    {
        var feeder = await seats.RunAsync(1, "PQ");
        var missed = await seats.RunAsync(1, "QR", leavesInHours: 49.25);
        var full = await seats.RunAsync(1, "QR", leavesInHours: 50);
        var next = await seats.RunAsync(1, "QR", leavesInHours: 51);
        await seats.BookAsync(Request(full, "QR"));
        var booking = await seats.BookAsync(
            Request(feeder, "PQ") with
            {
                Segments = [new(feeder, "P", "Q"), new(missed, "Q", "R")],
            }
        );
        await seats.Api.PostAsync($"/v1/runs/{feeder}/delays", new { station = "Q", minutes = 12 });
        var broken = (await seats.EventAsync("connection-broken", booking)).Message;
        Assert.Equal(next, (string?)Assert.Single(broken["alternatives"]!.AsArray())!["segments"]![0]!["runId"]);

        var rebooked = (
            await seats.Api.PostAsync(
                $"/v1/bookings/{booking.Id}/exchange",
                new ExchangeBooking([new(feeder, "P", "Q"), new(next, "Q", "R")])
            )
        )
            .Expect(200)
            .As<Booking>();
        Assert.Equal((booking.Tickets[0], booking.Price), (rebooked.Tickets[0], rebooked.Price));
    }

    [Fact]
    public async Task A_withdrawn_coach_moves_its_passengers_and_those_left_over_get_the_next_free_seat()
    {
        var run = await seats.RunAsync([new Coach("1", 2), new Coach("2", 2)], leavesInHours: 2);
        var stays = await seats.ChooseAsync(run, "AD", "2-1");
        var lucky = await seats.ChooseAsync(run, "AC", "1-1");
        var unlucky = await seats.ChooseAsync(run, "AD", "1-2");
        var result = (await seats.Api.PostAsync($"/v1/runs/{run}/block", new SeatSelection(Coaches: ["1"])))
            .Expect(200)
            .As<Reseated>();
        Assert.Equal(new MovedTicket(lucky.Tickets[0].Id, lucky.Id, "1-1", "2-2"), Assert.Single(result.Moved));
        Assert.Equal(unlucky.Id, Assert.Single(result.LeftOver).BookingId);
        Assert.Equal((1, "no-seat"), ((await seats.GetAsync(stays)).Version, (await seats.GetAsync(unlucky)).Reason));

        await seats.App.RestartAsync();
        Assert.Equal(stays.Price.Amount / 2, (await seats.CancelAsync(stays)).Refund?.Amount);
        Assert.Equal("2-1", (await seats.GetAsync(unlucky)).Tickets[0].Seat);
        Assert.All((await seats.Api.GetAsync($"/v1/runs/{run}/seats")).As<SeatMap>().Coaches[0].Seats, seat =>
            Assert.True(seat.IsBlocked && !seat.IsOpen)
        );
        await seats.Api.PostAsync($"/v1/runs/{run}/unblock", new SeatSelection(Seats: ["1-2"]));
        Assert.Equal(1, await seats.AvailableAsync(run, "AD"));
    }

    [Fact]
    public async Task A_cancelled_run_refunds_whole_journeys_and_frees_their_other_trains()
    {
        var first = await seats.RunAsync(1, "AB", leavesInHours: 1);
        var second = await seats.RunAsync(1, "BC", leavesInHours: 3);
        var booking = await seats.BookAsync(
            Request(first, "AB") with
            {
                Segments = [new(first, "A", "B"), new(second, "B", "C")],
            }
        );
        var waiting = await seats.BookAsync(Request(second, "BC") with { Waitlist = true });
        (await seats.Api.PostAsync($"/v1/runs/{first}/cancel")).Expect(200);
        var after = await seats.GetAsync(booking);
        Assert.Equal(
            (BookingStatus.Cancelled, booking.Price, BookingStatus.Confirmed),
            (after.Status, after.Refund, (await seats.GetAsync(waiting)).Status)
        );
        (await seats.TryBookAsync(Request(first, "AB"))).Expect(409, "run-cancelled");
    }
}
