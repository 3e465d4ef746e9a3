namespace Wayfare.Contracts.Seats;

/// <summary>A cancellation at least this long before departure gets this much back.</summary>
/// <param name="HoursBefore">The least time from the cancellation to the departure.</param>
/// <param name="Percent">The share of the price that is refunded.</param>
public sealed record RefundTier(double HoursBefore, int Percent);

/// <summary>An arrival at least this late gets this much back.</summary>
/// <param name="DelayMinutes">The least delay at the destination.</param>
/// <param name="Percent">The share of the price that is paid back.</param>
public sealed record CompensationTier(int DelayMinutes, int Percent);

/// <summary>
/// Prices a ride by its length. Amounts are whole minor units, and percentages are of the adult second-class fare.
/// </summary>
public sealed record TariffRules
{
    /// <summary>An ISO 4217 code.</summary>
    public string Currency { get; init; } = "EUR";

    /// <summary>What every ticket costs before its distance is counted.</summary>
    public long BaseFare { get; init; } = 300;

    /// <summary>Minor units a kilometre.</summary>
    public decimal PerKm { get; init; } = 15;

    /// <summary>What first class costs.</summary>
    public int FirstClassPercent { get; init; } = 160;

    /// <summary>What a child pays.</summary>
    public int ChildPercent { get; init; } = 50;

    /// <summary>What the holder of a railcard pays.</summary>
    public int RailcardPercent { get; init; } = 75;

    /// <summary>How many vouchers combine on one booking.</summary>
    public int MaxVouchers { get; init; } = 3;

    /// <summary>How long a quoted price holds.</summary>
    public int QuoteSeconds { get; init; } = 900;

    /// <summary>The most generous tier that applies gives the refund.</summary>
    public IReadOnlyList<RefundTier> Refunds { get; init; } =
    [new(HoursBefore: 24, Percent: 100), new(HoursBefore: 0, Percent: 50)];

    /// <summary>A ticket for a train this late is refunded in full, until the train has left.</summary>
    public int FullRefundDelayMinutes { get; init; } = 60;

    /// <summary>
    /// What is paid back for a journey that was made and arrived late. The most generous tier that applies counts.
    /// </summary>
    public IReadOnlyList<CompensationTier> Compensation { get; init; } =
    [new(DelayMinutes: 60, Percent: 25), new(DelayMinutes: 120, Percent: 50)];
}
