using Microsoft.EntityFrameworkCore;
using Wayfare.Seats.Fares;

namespace Wayfare.Seats.Vouchers;

internal static class VoucherRoutes
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var vouchers = v1.MapGroup("/vouchers").WithTags("Fares");
        vouchers.MapPost("", CreateAsync).WithSummary("Issue a voucher").Produces<Voucher>(201);
        vouchers.MapGet("/{code}", GetAsync).WithSummary("Get a voucher, and who spent it").Produces<Voucher>();
    }

    private static Task<Answer> CreateAsync(Posted<Voucher> request, Store<SeatsDb> store)
    {
        var voucher = request.Body with { SpentBy = null, SingleUse = request.Body.SingleUse ?? true };
        Check.Id(voucher.Code, "code");
        Check.That(voucher is not { PercentOff: null, AmountOff: null, Cap: null }, "body", "needs \"percentOff\", \"amountOff\" or \"cap\".");
        Check.Range((double?)voucher.PercentOff, "percentOff", 0, 100);
        Check.Range(voucher.MaxCombined, "maxCombined", 1, SeatsLimits.VouchersPerBooking);
        foreach (var (field, money) in new[] { ("amountOff", voucher.AmountOff), ("cap", voucher.Cap) })
        {
            Check.Range(money?.Amount, $"{field}.amount", 0, SeatsLimits.Amount);
            Check.That(money is null || (Tariffs.IsCurrency(money.Currency) && money.Currency == (voucher.Cap ?? money).Currency), $"{field}.currency", "must be three capital letters, the same throughout the voucher.");
        }

        return store.WriteAsync(request.Operation, async work =>
        {
            if (await work.Db.Vouchers.AnyAsync(row => row.Code == voucher.Code))
                return Problem.Conflict("already-exists", $"There is already a voucher {Quoted.Text(voucher.Code)}.");
            work.Db.Add(new VoucherRow(voucher.Code, Document.Of(voucher), SpentBy: null));
            return Answer.Created($"/v1/vouchers/{Uri.EscapeDataString(voucher.Code)}", voucher);
        });
    }

    private static async Task<Answer> GetAsync(string code, Store<SeatsDb> store)
    {
        await using var db = store.Read();
        return await db.Vouchers.FindAsync(code) is { } row ? Answer.Ok(Document.Read<Voucher>(row.Document) with { SpentBy = row.SpentBy }) : Problem.NotFound("voucher", code);
    }
}
