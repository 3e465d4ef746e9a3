using Wayfare.Contracts;
using static Wayfare.Seats.Tests.Service.SeatsApp;

namespace Wayfare.Seats.Tests.Service;

[Collection(nameof(SeatsApp))]
public sealed class HoldTests(SeatsApp seats)
{
    [Fact]
    public async Task When_confirming_races_expiry_each_hold_has_one_end()
    {
        var run = await seats.RunAsync(60);
        var holds = await Task.WhenAll(
            Enumerable.Range(0, 60).Select(i => seats.BookAsync(Request(run, "AD") with { HoldSeconds = 600 }))
        );
        var confirming = holds.Select(
            async (hold, i) =>
            {
                await Task.Delay(i * 3);
                if (i == 30)
                    seats.App.Clock.Advance(TimeSpan.FromSeconds(600));
                return await seats.Api.PostAsync($"/v1/bookings/{hold.Id}/confirm");
            }
        );
        var replies = await Task.WhenAll(confirming);
        foreach (var (hold, reply) in holds.Zip(replies))
            Assert.Equal(
                reply.Status == 200 ? BookingStatus.Confirmed : BookingStatus.Expired,
                (await seats.GetAsync(hold)).Status
            );
        replies[30].Expect(409, "hold-expired");
        Assert.Equal(replies.Count(reply => reply.Status == 409), await seats.AvailableAsync(run, "AD"));
    }

    [Fact]
    public async Task The_waiting_list_serves_the_first_that_fits_whole_also_after_a_restart()
    {
        var run = await seats.RunAsync(2);
        var hold = await seats.BookAsync(Request(run, "AD") with { HoldSeconds = 60 });
        var sold = await seats.BookAsync(Request(run, "AD"));
        var waiting = new List<Booking>();
        foreach (var people in new[] { 2, 1, 1 })
            waiting.Add(await seats.BookAsync(Request(run, "AC", people) with { Waitlist = true }));
        (await seats.TryBookAsync(Request(run, "AC", 3) with { Waitlist = true })).Expect(409, "sold-out");

        await seats.App.RestartAsync();
        seats.App.Clock.Advance(TimeSpan.FromSeconds(60));
        await seats.EventAsync("booking-expired", hold);
        Assert.Equal("promoted", (string?)(await seats.EventAsync("booking-confirmed", waiting[1])).Message["reason"]);
        Assert.Equal(
            [BookingStatus.Waitlisted, BookingStatus.Confirmed, BookingStatus.Waitlisted],
            (await Task.WhenAll(waiting.Select(seats.GetAsync))).Select(booking => booking.Status)
        );

        await seats.CancelAsync(waiting[2]);
        await seats.CancelAsync(waiting[1]);
        await seats.CancelAsync(sold);
        Assert.Equal(["1-1", "1-2"], (await seats.GetAsync(waiting[0])).Tickets.Select(ticket => ticket.Seat));
    }

    [Fact]
    public async Task A_waiting_booking_expires_when_its_train_leaves()
    {
        var run = await seats.RunAsync(1, leavesInHours: 0.1);
        await seats.BookAsync(Request(run, "AB"));
        var waiting = await seats.BookAsync(Request(run, "AB") with { Waitlist = true });
        seats.App.Clock.Advance(TimeSpan.FromMinutes(7));
        await seats.EventAsync("booking-expired", waiting);
        Assert.Empty((await seats.Api.GetAsync($"/v1/runs/{run}/load")).As<RunLoad>().Waiting);
    }
}
