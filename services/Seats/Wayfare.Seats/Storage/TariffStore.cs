using Npgsql;
using Wayfare.Contracts.Seats;
using Wayfare.Data;
using Wayfare.Input;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;

namespace Wayfare.Seats.Storage;

/// <summary>Stored tariffs. The one named <c>default</c> exists until an operator replaces it.</summary>
internal static class TariffStore
{
    private const string Query = "SELECT document FROM tariffs WHERE id = $1";
    private static readonly TariffRules Default = new();

    public static Task PutAsync(NpgsqlDataSource source, string id, TariffRules rules) =>
        source.ExecuteAsync(
            "INSERT INTO tariffs (id, document) VALUES ($1, $2) ON CONFLICT (id) DO UPDATE SET document = $2",
            id,
            StoredJson.ToBytes(rules)
        );

    public static async Task<TariffRules?> FindAsync(NpgsqlDataSource source, string id) =>
        StoredOrDefault(await source.QueryAsync(Query, ReadRules, id), id);

    public static async Task<Tariff> GetAsync(NpgsqlDataSource source, string id) =>
        ToTariff(await FindAsync(source, id) ?? throw Missing(id));

    public static async Task<Tariff> GetAsync(DatabaseSession session, string id)
    {
        var stored = await session.QueryAsync(Query, ReadRules, id);
        return ToTariff(StoredOrDefault(stored, id) ?? throw Missing(id));
    }

    private static TariffRules ReadRules(NpgsqlDataReader row) => row.GetDocument<TariffRules>(0);

    private static TariffRules? StoredOrDefault(List<TariffRules> stored, string id)
    {
        if (stored is [var rules])
            return rules;

        return id == RunDefinition.DefaultTariff ? Default : null;
    }

    private static BadInputException Missing(string id) =>
        new("tariff", $"there is no tariff {Quoted.Text(id)}. Put it at /v1/tariffs first.");

    private static Tariff ToTariff(TariffRules rules) =>
        new()
        {
            Currency = rules.Currency,
            BaseFare = rules.BaseFare,
            PerKm = rules.PerKm,
            FirstClassPercent = rules.FirstClassPercent,
            ChildPercent = rules.ChildPercent,
            RailcardPercent = rules.RailcardPercent,
            MaxVouchers = rules.MaxVouchers,
            QuoteSeconds = rules.QuoteSeconds,
            Refunds = [.. rules.Refunds.Select(tier => new RefundRule(tier.HoursBefore, tier.Percent))],
            FullRefundDelayMinutes = rules.FullRefundDelayMinutes,
            Compensation =
            [
                .. rules.Compensation.Select(tier => new CompensationRule(tier.DelayMinutes, tier.Percent)),
            ],
        };
}
