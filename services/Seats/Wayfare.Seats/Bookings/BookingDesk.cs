using Wayfare.Seats.Fares;
using Wayfare.Seats.Holds;
using Wayfare.Seats.Runs;
using Wayfare.Seats.Vouchers;
using Wayfare.Seats.Waiting;

namespace Wayfare.Seats.Bookings;

/// <summary>Books a journey: every passenger on every train, in one transaction, or nothing.</summary>
internal sealed class BookingDesk(RunFinder runs, QuoteDesk quotes)
{
    public async Task<Answer> BookAsync(Operation operation, BookSeats request)
    {
        BookingDraft.Validate(request);
        var quote = request.Quote is null ? null : await quotes.ReadAsync(request.Quote);
        return await runs.WriteAsync(operation, [.. request.Segments.Select(segment => segment.RunId)], turn => DecideAsync(turn, request, quote));
    }

    private async ValueTask<Answer> DecideAsync(RunTurn turn, BookSeats request, QuotedFares? quote)
    {
        var (stages, refusal) = await Itinerary.ResolveAsync(turn, runs, request.Segments);
        if ((refusal ?? Itinerary.WhyNotOnSale(stages, turn.Now) ?? Itinerary.WhyNotConnected(stages)) is { } unsellable)
            return unsellable;
        var booking = BookingDraft.Of(request, stages, turn.Operation.Caller.Owner, turn.Now);
        var pricing = await Pricing.ForAsync(turn, stages);
        var (purse, badVoucher) = await VoucherPurse.OpenAsync(turn, request.Vouchers, pricing);
        if ((badVoucher ?? quote?.WhyNotFor(booking, turn.Now)) is { } unpriceable)
            return unpriceable;

        (booking, refusal) = Seater.TrySeat(turn, booking, stages, new SeatingTerms(MayUpgrade: request.Class is null && quote is null, request.AllowSeatChanges == true));
        if (refusal is not null && (request.Waitlist == true ? WaitingList.WhyNotJoin(booking, stages, refusal) : refusal) is { } soldOut)
            return soldOut;

        booking = purse.Apply(pricing.WithFares(booking, quote?.Fares));
        await purse.SpendAsync(turn, booking);
        return refusal is null ? HoldDesk.ConfirmOrHold(turn, booking, request.HoldSeconds) : WaitingList.Join(turn, booking, stages, request);
    }
}
