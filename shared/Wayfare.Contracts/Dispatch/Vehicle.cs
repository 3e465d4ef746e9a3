using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

[JsonConverter(typeof(KebabCaseConverter))]
public enum VehicleStatus { Idle, Offered, Assigned, Carrying, OffShift, Silent }

public sealed record WorkPeriod(DateTimeOffset Start, DateTimeOffset End);

/// <summary>What a vehicle can do, and when. In a request, what is left out keeps its default or its present value.</summary>
public record VehicleOptions
{
    /// <summary>Passenger seats; 4 by default. A vehicle with none takes no rides.</summary>
    public int? Seats { get; init; }

    public bool? Wheelchair { get; init; }

    /// <summary>Deliveries that it carries at once; 4 by default. A vehicle with none takes no deliveries.</summary>
    public int? Capacity { get; init; }

    /// <summary>False ends the driver's work at once, whatever the shifts say.</summary>
    public bool? OnDuty { get; init; }

    /// <summary>With none, the vehicle works whenever it is on duty.</summary>
    public IReadOnlyList<WorkPeriod>? Shifts { get; init; }

    public IReadOnlyList<WorkPeriod>? Breaks { get; init; }
}

public sealed record AddVehicle(string Id, Position Position) : VehicleOptions;

/// <summary>A taxi or a courier.</summary>
/// <param name="Orders">Its ride, or its deliveries in the order of their drop-offs.</param>
/// <param name="HeadTo">Where an idle vehicle is advised to go.</param>
/// <param name="HeardAt">Null until it has reported a position.</param>
public sealed record Vehicle(
    [property: JsonPropertyOrder(-1)] string Id,
    string Fleet,
    VehicleStatus Status,
    Position Position,
    IReadOnlyList<string> Orders,
    Position? HeadTo,
    DateTimeOffset? HeardAt,
    int OffersAccepted,
    int OffersRefused) : VehicleOptions;

public sealed record VehiclePosition(string Vehicle, Position Position);

/// <summary>Where some of a fleet's vehicles are now. All are applied, or none.</summary>
public sealed record ReportPositions(IReadOnlyList<VehiclePosition> Positions);

public sealed record PositionsReported(int Updated);
