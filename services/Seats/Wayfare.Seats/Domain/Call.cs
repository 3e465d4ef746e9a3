using Wayfare.Contracts;

namespace Wayfare.Seats.Domain;

/// <summary>A stop of a run, with its times as timetabled.</summary>
internal sealed record Call(string Station, DateTimeOffset Arrival, DateTimeOffset Departure)
{
    public const int DefaultTransferSeconds = 300;

    public string? Name { get; init; }

    /// <summary>The station that this platform belongs to.</summary>
    public string? Parent { get; init; }
    public Position? Position { get; init; }
    public double Km { get; init; }
    public bool NoBoarding { get; init; }
    public bool NoLeaving { get; init; }
    public int TransferSeconds { get; init; } = DefaultTransferSeconds;
    public int DelayMinutes { get; init; }

    public DateTimeOffset ExpectedArrival => Arrival.AddMinutes(DelayMinutes);

    public DateTimeOffset ExpectedDeparture => Departure.AddMinutes(DelayMinutes);

    public bool IsAt(string station) => Station == station || Parent == station;
}
