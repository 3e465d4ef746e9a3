using Npgsql;
using Wayfare.Seats.Runs;

namespace Wayfare.Seats.Fares;

/// <summary>Stored tariffs. The one named <c>default</c> exists until an operator replaces it.</summary>
internal static class Tariffs
{
    private static readonly Tariff Standard = new();

    public static async Task<Tariff?> FindAsync(NpgsqlConnection connection, string id) =>
        (await connection.QueryAsync("SELECT document FROM tariffs WHERE id = $1", row => Document.Read<Tariff>(row, 0), id)).FirstOrDefault()
        ?? (id == RunDefinition.DefaultTariff ? Standard : null);

    public static async Task<Tariff> RequireAsync(NpgsqlConnection connection, string id) =>
        await FindAsync(connection, id) ?? throw new BadInputException("tariff", $"there is no tariff {Quoted.Text(id)}. Put it at /v1/tariffs first.");

    public static void Validate(Tariff tariff)
    {
        Check.That(IsCurrency(tariff.Currency), "currency", "must be three capital letters, such as EUR.");
        Check.Range(tariff.BaseFare, "baseFare", 0, SeatsLimits.Amount);
        Check.Range((double)tariff.PerKm, "perKm", 0, 1_000_000);
        Check.Range(tariff.FirstClassPercent, "firstClassPercent", 0, 1000);
        Check.Range(tariff.ChildPercent, "childPercent", 0, 100);
        Check.Range(tariff.RailcardPercent, "railcardPercent", 0, 100);
        Check.Range(tariff.MaxVouchers, "maxVouchers", 0, SeatsLimits.VouchersPerBooking);
        Check.Range(tariff.QuoteSeconds, "quoteSeconds", 1, SeatsLimits.HoldSeconds);
        Check.Range(tariff.FullRefundDelayMinutes, "fullRefundDelayMinutes", 1, int.MaxValue);
        Check.Count(tariff.Refunds, "refunds", 0, 20);
        foreach (var (i, rule) in tariff.Refunds.Index())
            Check.Range(rule.Percent, $"refunds[{i}].percent", 0, 100);
    }

    public static bool IsCurrency(string code) => code.Length == 3 && code.All(char.IsAsciiLetterUpper);
}
