using System.Security.Cryptography;
using Wayfare.Seats.Bookings;
using Wayfare.Seats.Runs;
using Wayfare.Seats.TicketCodes;
using Wayfare.Seats.Vouchers;

namespace Wayfare.Seats.Fares;

/// <summary>What a quote's token holds. It is signed and not stored.</summary>
/// <param name="Fingerprint">A hash of all that the fares depend on.</param>
internal sealed record QuotedFares(string Fingerprint, IReadOnlyList<long> Fares, DateTimeOffset ExpiresAt)
{
    public static string FingerprintOf(Booking booking) => Convert.ToBase64String(SHA256.HashData(Document.Of(booking.Tickets.Select(ticket => new
    {
        ticket.RunId,
        ticket.From,
        ticket.To,
        ticket.Class,
        IsChild = booking.Passengers[ticket.Passenger].Type == PassengerType.Child,
        HasRailcard = booking.Passengers[ticket.Passenger].Railcard == true,
    }))))[..20];

    public Answer? WhyNotFor(Booking booking, DateTimeOffset now)
    {
        Check.That(Fingerprint == FingerprintOf(booking), "quote", "was given for other trains, passengers or another class.");
        return now > ExpiresAt ? Problem.Conflict("quote-expired", "The quote has run out. Ask for a new one, or book at the current price.") : null;
    }
}

internal sealed class QuoteDesk(RunFinder runs, Signer signer)
{
    private const string Purpose = "WFQ1";

    public async Task<Answer> QuoteAsync(Operation operation, BookSeats request)
    {
        BookingDraft.Validate(request);
        var key = await signer.KeyAsync();
        return await runs.WriteAsync(operation, [.. request.Segments.Select(segment => segment.RunId)], async turn =>
        {
            var (stages, refusal) = await Itinerary.ResolveAsync(turn, runs, request.Segments);
            if ((refusal ?? Itinerary.WhyNotOnSale(stages, turn.Now) ?? Itinerary.WhyNotConnected(stages)) is { } unsellable)
                return unsellable;
            var pricing = await Pricing.ForAsync(turn, stages);
            var (purse, badVoucher) = await VoucherPurse.OpenAsync(turn, request.Vouchers, pricing);
            if (badVoucher is not null)
                return badVoucher;
            var booking = purse.Apply(pricing.WithFares(BookingDraft.Of(request, stages, operation.Caller.Owner, turn.Now)));
            var fares = new QuotedFares(QuotedFares.FingerprintOf(booking), [.. booking.Tickets.Select(ticket => ticket.Fare)], turn.Now.AddSeconds(pricing.QuoteSeconds));
            return Answer.Ok(new PriceQuote(key.Sign(Purpose, fares), booking.Price, fares.ExpiresAt, booking.VoucherSteps ?? []));
        });
    }

    public async Task<QuotedFares> ReadAsync(string token) =>
        (await signer.KeyAsync()).Verify<QuotedFares>(Purpose, token) ?? throw new BadInputException("quote", "is not a quote of this service.");
}
