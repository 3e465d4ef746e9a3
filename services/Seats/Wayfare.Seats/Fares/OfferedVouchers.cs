using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Fares;

/// <summary>
/// The vouchers offered with one booking. Their rows stay locked until the commit, so a single-use one is spent once.
/// </summary>
internal sealed class OfferedVouchers(IReadOnlyList<Voucher> vouchers, int maxCombined)
{
    private static readonly Outcome<OfferedVouchers> None = new OfferedVouchers([], 0);

    public static async ValueTask<Outcome<OfferedVouchers>> LoadAsync(
        RunContext context,
        IReadOnlyList<string>? codes,
        Pricing pricing
    )
    {
        if (codes is null or [])
            return None;

        var found = await context.Session.QueryAsync(
            "SELECT document, spent_by FROM vouchers WHERE code = ANY($1) ORDER BY code FOR NO KEY UPDATE",
            row => row.GetDocument<Voucher>(0) with { SpentBy = row.GetStringOrNull(1) },
            [codes.ToArray()]
        );
        foreach (var code in codes)
        {
            var voucher = found.Find(candidate => candidate.Code == code);
            if (WhyNotUsable(code, voucher, pricing.Currency, context.Now) is { } refusal)
                return refusal;
        }

        return new OfferedVouchers(found, pricing.MaxVouchers);
    }

    /// <summary>Makes the vouchers that a booking has spent usable again.</summary>
    public static async Task GiveBackAsync(RunContext context, Booking booking)
    {
        if (booking.VoucherSteps is not { } steps)
            return;

        var codes = steps.Select(step => step.Code).ToArray();
        await context.Session.ExecuteAsync(
            "UPDATE vouchers SET spent_by = NULL WHERE code = ANY($1) AND spent_by = $2",
            codes,
            booking.Id
        );
    }

    /// <summary>Lowers the price by the vouchers that help, in the cheapest order.</summary>
    public Booking Apply(Booking booking)
    {
        if (vouchers.Count == 0)
            return booking;

        var steps = VoucherPricing.Apply(booking.Price.Amount, [.. vouchers.Select(DiscountOf)], maxCombined);
        if (steps is not [.., var last])
            return booking;

        var shares = Tariff.Share(last.After, [.. booking.Tickets.Select(ticket => ticket.Fare)]);
        return booking with
        {
            Price = booking.Price with { Amount = last.After },
            VoucherSteps =
            [
                .. steps.Select(step => new VoucherStep(vouchers[step.Voucher].Code, step.Before, step.After)),
            ],
            Tickets = [.. booking.Tickets.Select((ticket, i) => ticket with { Paid = shares[i] })],
        };
    }

    /// <summary>Written at once, so that later requests of the same batch see it.</summary>
    public async ValueTask SpendAsync(RunContext context, Booking booking)
    {
        if (booking.VoucherSteps is not { } steps)
            return;

        var singleUseCodes = vouchers.Where(voucher => voucher.SingleUse != false).Select(voucher => voucher.Code);
        var spentCodes = singleUseCodes.Intersect(steps.Select(step => step.Code)).ToArray();
        await context.Session.ExecuteAsync(
            "UPDATE vouchers SET spent_by = $2 WHERE code = ANY($1)",
            spentCodes,
            booking.Id
        );
    }

    private static Discount DiscountOf(Voucher voucher) =>
        new(
            voucher.PercentOff ?? 0,
            voucher.AmountOff?.Amount ?? 0,
            voucher.Cap?.Amount,
            voucher.MaxCombined ?? int.MaxValue
        );

    private static VoucherRefused? WhyNotUsable(string code, Voucher? voucher, string fareCurrency, DateTimeOffset now)
    {
        if (voucher is null)
            return VoucherRefused.Invalid(code, "does not exist");

        if (voucher.SpentBy is not null)
            return VoucherRefused.Spent(code);

        if (voucher.ExpiresAt < now)
            return VoucherRefused.Invalid(code, "has expired");

        var currency = voucher.AmountOff?.Currency ?? voucher.Cap?.Currency;
        if (currency is not null && currency != fareCurrency)
            return VoucherRefused.Invalid(code, $"is in {currency}, and the fare in {fareCurrency}");

        return null;
    }
}
