using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

/// <summary>Puts one train on one date on sale.</summary>
public sealed record CreateRun(string Id, IReadOnlyList<RunStop> Stops, IReadOnlyList<Coach> Coaches)
{
    public string? Name { get; init; }

    /// <summary>How long before the first departure the chart is made. The default is 30.</summary>
    public int? ChartMinutesBefore { get; init; }

    /// <summary>The id of the tariff that prices it. The default is <c>default</c>.</summary>
    public string? Tariff { get; init; }
}

public sealed record RunStop(string Station)
{
    public string? Name { get; init; }

    public DateTimeOffset? Arrival { get; init; }

    public DateTimeOffset? Departure { get; init; }

    public Position? Position { get; init; }

    /// <summary>The distance from the first stop, for fares. Without it, positions give the distance.</summary>
    public double? Km { get; init; }
}

/// <summary>Seats are numbered from 1, row by row, from one window to the other.</summary>
public sealed record Coach(string Number, int Seats)
{
    /// <summary>The default is 4.</summary>
    public int? SeatsPerRow { get; init; }

    /// <summary>1 or 2, the default.</summary>
    [JsonConverter(typeof(TravelClassConverter))]
    public int? Class { get; init; }

    public bool? Quiet { get; init; }

    /// <summary>The numbers of the seats that are wheelchair places.</summary>
    public IReadOnlyList<int>? WheelchairPlaces { get; init; }
}

[JsonConverter(typeof(KebabCaseConverter))]
public enum RunStatus
{
    OnSale,
    Cancelled,

    /// <summary>A new timetable no longer has it. Its tickets stay valid, and no more are sold.</summary>
    Withdrawn,
}

public sealed record Run(string Id, string? Name, RunStatus Status, IReadOnlyList<RunCall> Stops, IReadOnlyList<Coach> Coaches)
{
    public bool Charted { get; init; }

    public IReadOnlyList<string> BlockedSeats { get; init; } = [];
}

/// <summary>A call with its expected times, which include <paramref name="DelayMinutes"/>.</summary>
public sealed record RunCall(string Station, string? Name, DateTimeOffset Arrival, DateTimeOffset Departure, int DelayMinutes, Position? Position);
