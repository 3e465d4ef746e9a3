using Wayfare.Contracts;
using Wayfare.Seats.Tests.Service;
using Wayfare.Testing;

namespace Wayfare.Seats.Tests.Timetables;

[Collection(nameof(SeatsApp))]
public sealed class RailwayFaultTests(SeatsApp seats)
{
    private static readonly string[] Trips =
    [
        "one: A 08:00, B 09:00",
        "two: B 09:10, C 10:00",
        "round: B 09:50, H 10:30, C 11:10",
        "back: C 18:00, A 20:00",
    ];

    private readonly Railway rail = new(seats);

    [Theory]
    [InlineData("late")]
    [InlineData("cancelled in the feed")]
    [InlineData("cancelled by an operator")]
    [InlineData("skips the change")]
    public async Task A_passenger_on_the_first_train_goes_on_by_a_dearer_one_at_no_cost_and_is_compensated(string fault)
    {
        await rail.OpenAsync(Trips);
        var booking = await rail.BookAsync(rail.Ride("one", "AB"), rail.Ride("two", "BC"), rail.Ride("back", "CA"));
        MoveClockTo("08:30");

        await (
            fault switch
            {
                "late" => rail.UpdateAsync("one", Protobuf.Late(2, 30)),
                "cancelled in the feed" => rail.CancelAsync("two"),
                "cancelled by an operator" => seats.Api.PostAsync($"/v1/runs/{rail.Run("two")}/cancel"),
                _ => (Task)rail.UpdateAsync("two", Protobuf.Marked(1, Protobuf.Skipped)),
            }
        );

        Assert.Equal(
            rail.Stop("B"),
            (string?)(await seats.EventAsync("connection-broken", booking)).Message["station"]
        );
        var mended = await ExchangeAsync(booking, Assert.Single(await AlternativesAsync(booking)));
        Assert.Equal(
            [rail.Run("one"), rail.Run("round"), rail.Run("back")],
            mended.Segments.Select(segment => segment.RunId)
        );
        Assert.Equal(booking.Price, mended.Price);
        Assert.True((await rail.CheckAsync(booking.Tickets[0], rail.Run("one"))).Valid);

        (await ClaimAsync(booking)).Expect(409, "not-arrived");
        MoveClockTo("12:00");
        var owed = (booking.Tickets[0].Paid / 4) + (booking.Tickets[1].Paid / 4);
        Assert.Equal(owed, (await ClaimAsync(booking)).Expect(200).As<Booking>().Compensation!.Amount);
        Assert.Equal(owed, (await ClaimAsync(booking)).Expect(200).As<Booking>().Compensation!.Amount);
    }

    [Fact]
    public async Task A_broken_journey_buys_no_free_trip_to_somewhere_else()
    {
        await rail.OpenAsync(Trips);
        var booking = await rail.BookAsync(rail.Ride("two", "BC"));
        await rail.CancelAsync("two");

        var elsewhere = (
            await seats.Api.PostAsync(
                $"/v1/bookings/{booking.Id}/exchange",
                new ExchangeBooking([rail.Ride("round", "BH")])
            )
        )
            .Expect(200)
            .As<Booking>();

        Assert.Equal(elsewhere.Tickets[0].Fare, elsewhere.Price.Amount);
        Assert.True(elsewhere.Price.Amount > booking.Price.Amount);
    }

    [Fact]
    public async Task Who_is_carried_past_a_skipped_stop_keeps_seat_and_ticket_and_rides_back()
    {
        await rail.OpenAsync("t: A 08:00, B 09:00, C 10:00", "return: C 10:20, B 11:00");
        var booking = await BookWithRebookingAsync(rail.Ride("t", "AB"));
        MoveClockTo("08:30");

        await rail.UpdateAsync("t", Protobuf.Marked(2, Protobuf.Skipped));

        var moved = await RebookedAsync(booking);
        Assert.Equal(
            (booking.Tickets[0].Id, booking.Tickets[0].Seat, rail.Stop("C")),
            (moved.Tickets[0].Id, moved.Tickets[0].Seat, moved.Tickets[0].To)
        );
        Assert.Equal((booking.Price, 11), (moved.Price, moved.Arrival.Hour));
    }

    [Fact]
    public async Task A_cancelled_run_refunds_those_who_have_not_left_unless_they_asked_to_be_rebooked()
    {
        await rail.ImportAsync(Trips);
        var refunded = await rail.BookAsync(rail.Ride("one", "AB"), rail.Ride("two", "BC"));
        var flexible = await BookWithRebookingAsync(rail.Ride("one", "AB"), rail.Ride("two", "BC"));

        (await seats.Api.PostAsync($"/v1/runs/{rail.Run("two")}/cancel")).Expect(200);

        Assert.Equal(refunded.Price, (await seats.GetAsync(refunded)).Refund);
        Assert.Equal(flexible.Arrival.AddMinutes(70), (await RebookedAsync(flexible)).Arrival);
    }

    [Fact]
    public async Task Rebooking_waits_for_a_seat_to_fall_free()
    {
        await rail.OpenAsync(Trips);
        var other = await rail.BookAsync(rail.Ride("round", "BC"));
        var booking = await BookWithRebookingAsync(rail.Ride("two", "BC"));
        await rail.CancelAsync("two");
        Assert.Empty((await seats.EventAsync("connection-broken", booking)).Message["alternatives"]!.AsArray());

        await seats.CancelAsync(other);
        seats.App.Clock.Advance(TimeSpan.FromMinutes(6));

        Assert.Equal(rail.Run("round"), (await RebookedAsync(booking)).Segments[0].RunId);
    }

    [Theory]
    [InlineData("07:00", 60, 100)]
    [InlineData("08:30", 59, 0)]
    [InlineData("08:30", 60, 25)]
    [InlineData("12:00", 120, 50)]
    public async Task A_late_train_is_refunded_before_it_leaves_and_compensated_after(
        string time,
        int delayMinutes,
        int percent
    )
    {
        await rail.OpenAsync(Trips);
        var booking = await rail.BookAsync(rail.Ride("one", "AB"));
        await rail.UpdateAsync("one", Protobuf.Late(2, delayMinutes));
        MoveClockTo(time);

        await ClaimAsync(booking);
        var cancelled = await seats.CancelAsync(booking);

        Assert.Equal(
            booking.Price.Amount * percent / 100,
            cancelled.Refund!.Amount + (cancelled.Compensation?.Amount ?? 0)
        );
    }

    [Theory]
    [InlineData("AE")]
    [InlineData("AD")]
    [InlineData("AB")]
    public async Task No_exchange_raises_what_comes_back(string ride)
    {
        var soon = await seats.RunAsync(1, "ABCDE", leavesInHours: 2);
        var booking = await seats.BookAsync(SeatsApp.Request(soon, "AE"));

        foreach (var hours in new[] { 200, 300 })
        {
            var later = new Segment(await seats.RunAsync(1, "ABCDE", hours), ride[..1], ride[1..]);
            (await seats.Api.PostAsync($"/v1/bookings/{booking.Id}/exchange", new ExchangeBooking([later]))).Expect(
                200
            );
        }

        var cancelled = await seats.CancelAsync(booking);
        Assert.Equal(booking.Price.Amount / 2, cancelled.Price.Amount - cancelled.Refund!.Amount);
    }

    private void MoveClockTo(string time) =>
        seats.App.Clock.Advance(DateTimeOffset.FromUnixTimeSeconds(rail.SecondsAt(time)) - seats.App.Clock.GetUtcNow());

    private Task<Reply> ClaimAsync(Booking booking) => seats.Api.PostAsync($"/v1/bookings/{booking.Id}/compensate");

    private Task<Booking> BookWithRebookingAsync(params Segment[] segments) =>
        seats.BookAsync(new BookSeats(segments, [new Passenger()]) { Rebook = true });

    private async Task<IReadOnlyList<Journey>> AlternativesAsync(Booking booking) =>
        (await seats.Api.GetAsync($"/v1/bookings/{booking.Id}/alternatives")).Expect(200).As<Page<Journey>>().Items;

    private async Task<Booking> ExchangeAsync(Booking booking, Journey journey) =>
        (await seats.Api.PostAsync($"/v1/bookings/{booking.Id}/exchange", journey)).Expect(200).As<Booking>();

    private async Task<Booking> RebookedAsync(Booking booking)
    {
        await seats.Events.WaitForAsync("booking-retimed", seen =>
            (string?)seen.Message["bookingId"] == booking.Id && (string?)seen.Message["reason"] == "rebooked"
        );
        return await seats.GetAsync(booking);
    }
}
