using Wayfare.Seats.Fares;

namespace Wayfare.Seats.Vouchers;

/// <summary>The vouchers offered with one booking. Their rows stay locked until the commit, so a single-use one is spent once.</summary>
internal sealed class VoucherPurse(IReadOnlyList<Voucher> vouchers, int maxCombined)
{
    private static readonly VoucherPurse Empty = new([], 0);

    public static async ValueTask<(VoucherPurse Purse, Answer? Refusal)> OpenAsync(RunTurn turn, IReadOnlyList<string>? codes, Pricing pricing)
    {
        if (codes is null or [])
            return (Empty, null);
        var found = await turn.Connection.QueryAsync(
            "SELECT document, spent_by FROM vouchers WHERE code = ANY($1) ORDER BY code FOR NO KEY UPDATE",
            row => Document.Read<Voucher>(row, 0) with { SpentBy = row.GetStringOrNull(1) },
            [codes.ToArray()]);
        foreach (var code in codes)
        {
            var voucher = found.Find(candidate => candidate.Code == code);
            if (voucher?.SpentBy is not null)
                return (Empty, Problem.Conflict("voucher-spent", $"The voucher {Quoted.Text(code)} has been spent.", new { voucher = code }));
            var fault = voucher is null ? "does not exist"
                : voucher.ExpiresAt < turn.Now ? "has expired"
                : (voucher.AmountOff ?? voucher.Cap)?.Currency is { } currency && currency != pricing.Currency ? $"is in {currency}, and the fare in {pricing.Currency}"
                : null;
            if (fault is not null)
                return (Empty, Problem.Conflict("voucher-invalid", $"The voucher {Quoted.Text(code)} {fault}.", new { voucher = code }));
        }

        return (new VoucherPurse(found, pricing.MaxVouchers), null);
    }

    public static async Task GiveBackAsync(RunTurn turn, Booking booking)
    {
        if (booking.VoucherSteps is { } steps)
            await turn.Connection.ExecuteAsync("UPDATE vouchers SET spent_by = NULL WHERE code = ANY($1) AND spent_by = $2", steps.Select(step => step.Code).ToArray(), booking.Id);
    }

    /// <summary>Lowers the price by the vouchers that help, in the cheapest order.</summary>
    public Booking Apply(Booking booking)
    {
        if (vouchers.Count == 0)
            return booking;
        var discounts = vouchers.Select(voucher => new Discount(voucher.PercentOff ?? 0, voucher.AmountOff?.Amount ?? 0, voucher.Cap?.Amount, voucher.MaxCombined ?? int.MaxValue));
        if (VoucherPricing.Apply(booking.Price.Amount, [.. discounts], maxCombined) is not [.., var last] steps)
            return booking;
        var shares = Tariff.Share(last.After, [.. booking.Tickets.Select(ticket => ticket.Fare)]);
        return booking with
        {
            Price = booking.Price with { Amount = last.After },
            VoucherSteps = [.. steps.Select(step => new VoucherStep(vouchers[step.Voucher].Code, step.Before, step.After))],
            Tickets = [.. booking.Tickets.Select((ticket, i) => ticket with { Paid = shares[i] })],
        };
    }

    /// <summary>Written at once, so that later requests of the same batch see it.</summary>
    public async ValueTask SpendAsync(RunTurn turn, Booking booking)
    {
        if (booking.VoucherSteps is not { } steps)
            return;
        var codes = vouchers.Where(voucher => voucher.SingleUse != false).Select(voucher => voucher.Code).Intersect(steps.Select(step => step.Code)).ToArray();
        await turn.Connection.ExecuteAsync("UPDATE vouchers SET spent_by = $2 WHERE code = ANY($1)", codes, booking.Id);
    }
}
