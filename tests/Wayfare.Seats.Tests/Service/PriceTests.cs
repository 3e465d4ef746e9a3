using Wayfare.Contracts;
using static Wayfare.Seats.Tests.Service.SeatsApp;

namespace Wayfare.Seats.Tests.Service;

[Collection(nameof(SeatsApp))]
public sealed class PriceTests(SeatsApp seats)
{
    [Fact]
    public async Task A_quote_holds_its_price_until_it_expires_and_only_for_what_was_quoted()
    {
        var tariff = NewId();
        await seats.Api.PutAsync(
            $"/v1/tariffs/{tariff}",
            new
            {
                baseFare = 0,
                perKm = 10,
                quoteSeconds = 60,
            }
        );
        var run = await seats.RunAsync([new Coach("1", 9)], tariff: tariff);
        var request = Request(run, "AC") with
        {
            Passengers =
            [
                new Passenger(),
                new Passenger { Type = PassengerType.Child },
                new Passenger { Railcard = true },
            ],
        };
        var quote = (await seats.Api.PostAsync("/v1/quotes", request)).Expect(200).As<PriceQuote>();
        await seats.Api.PutAsync($"/v1/tariffs/{tariff}", new { baseFare = 0, perKm = 20 });
        Assert.Equal(
            [2000, 1000, 1500],
            (await seats.BookAsync(request with { Quote = quote.Quote })).Tickets.Select(ticket => ticket.Fare)
        );
        Assert.Equal(9000, (await seats.BookAsync(request)).Price.Amount);
        (await seats.TryBookAsync(Request(run, "AD", 3) with { Quote = quote.Quote })).Expect(400);
        seats.App.Clock.Advance(TimeSpan.FromSeconds(61));
        (await seats.TryBookAsync(request with { Quote = quote.Quote })).Expect(409, "quote-expired");
    }

    [Fact]
    public async Task Vouchers_apply_in_the_cheapest_order_and_one_that_does_not_help_is_not_spent()
    {
        var run = await seats.RunAsync(9);
        string[] codes =
        [
            await VoucherAsync(new(NewId()) { AmountOff = new(500, "EUR") }),
            await VoucherAsync(new(NewId()) { Cap = new(9000, "EUR") }),
            await VoucherAsync(new(NewId()) { PercentOff = 50 }),
        ];
        var booking = await seats.BookAsync(Request(run, "AD") with { Vouchers = codes });
        Assert.Equal(
            [new VoucherStep(codes[2], 4800, 2400), new VoucherStep(codes[0], 2400, 1900)],
            booking.VoucherSteps
        );
        Assert.Null((await seats.Api.GetAsync($"/v1/vouchers/{codes[1]}")).As<Voucher>().SpentBy);
        Assert.Equal(1900, (await seats.CancelAsync(booking)).Refund?.Amount);
    }

    [Fact]
    public async Task A_single_use_voucher_is_spent_once_in_a_race_and_comes_back_when_the_hold_expires()
    {
        string[] runs = [await seats.RunAsync(50), await seats.RunAsync(50)];
        var code = await VoucherAsync(new(NewId()) { AmountOff = new(99_999, "EUR") });
        await using var copy = await seats.App.StartCopyAsync();
        var replies = await Task.WhenAll(
            Enumerable
                .Range(0, 40)
                .Select(i =>
                    (i % 2 == 0 ? seats.Api : copy.Operator).PostAsync(
                        "/v1/bookings",
                        Request(runs[i % 2], "AB") with
                        {
                            Vouchers = [code],
                            HoldSeconds = 60,
                        }
                    )
                )
        );
        var winner = Assert.Single(replies, reply => reply.Status == 201).As<Booking>();
        Assert.Equal(
            (0, 39),
            (winner.Price.Amount, replies.Count(reply => reply.Status == 409 && reply.Text("code") == "voucher-spent"))
        );
        seats.App.Clock.Advance(TimeSpan.FromSeconds(60));
        await seats.EventAsync("booking-expired", winner);
        Assert.Equal(0, (await seats.BookAsync(Request(runs[0], "AB") with { Vouchers = [code] })).Price.Amount);
    }

    [Fact]
    public async Task A_ticket_code_is_valid_until_it_is_changed_or_the_ticket_is_cancelled()
    {
        var booking = await seats.BookAsync(Request(await seats.RunAsync(1), "AB"));
        var code = (await seats.Api.GetAsync($"/v1/tickets/{booking.Tickets[0].Id}/code")).Text("code");
        async Task<string?> FaultAsync(string shown, string? runId = null) =>
            (await seats.Api.PostAsync("/v1/tickets/check", new CheckTicket(shown, runId)))
                .Expect(200)
                .As<TicketVerdict>()
                .Reason;
        Assert.Null(await FaultAsync(code));
        Assert.Equal("forged", await FaultAsync(code.Replace("WFT1.e", "WFT1.f", StringComparison.Ordinal)));
        Assert.Equal("wrong-run", await FaultAsync(code, "another"));
        Assert.Equal("PNG", (await seats.Api.GetAsync($"/v1/tickets/{booking.Tickets[0].Id}/qr")).Body[1..4]);
        await seats.CancelAsync(booking);
        Assert.Equal("cancelled", await FaultAsync(code));
    }

    private async Task<string> VoucherAsync(Voucher voucher) =>
        (await seats.Api.PostAsync("/v1/vouchers", voucher)).Expect(201).Text("code");
}
