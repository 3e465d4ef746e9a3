namespace Wayfare.Contracts;

/// <summary>The orders of one kind that ended on a day.</summary>
/// <param name="MeanWaitSeconds">
/// For rides, from the time asked for to the pickup. For deliveries, from placing to the door.
/// </param>
/// <param name="Late">Deliveries that came after their promised time.</param>
/// <param name="Completed">How many were dropped off.</param>
/// <param name="Unserved">How many no vehicle could serve in time.</param>
/// <param name="Cancelled">How many were cancelled.</param>
/// <param name="LongestWaitSeconds">The longest of the waits.</param>
/// <param name="LastDropoffAt">The last drop-off, if there was one.</param>
public sealed record OrderTotals(
    int Completed,
    int Unserved,
    int Cancelled,
    double? MeanWaitSeconds,
    double? LongestWaitSeconds,
    int Late,
    DateTimeOffset? LastDropoffAt
);

/// <summary>One vehicle's day.</summary>
/// <param name="RoadMinutes">Its distance at the fleet's speed.</param>
/// <param name="Vehicle">Its id.</param>
/// <param name="Orders">How many it completed.</param>
/// <param name="HoursOnShift">Its working time on that day so far.</param>
/// <param name="OrdersPerHour">Null for less than a quarter of an hour on shift.</param>
/// <param name="MeanWaitSeconds">The mean wait of its customers.</param>
/// <param name="LastDropoffAt">The last drop-off, if there was one.</param>
/// <param name="EmptyKm">Driven with nobody and nothing on board.</param>
/// <param name="LoadedKm">Driven with a passenger or food on board.</param>
public sealed record VehicleReport(
    string Vehicle,
    int Orders,
    double HoursOnShift,
    double? OrdersPerHour,
    double? MeanWaitSeconds,
    DateTimeOffset? LastDropoffAt,
    double EmptyKm,
    double LoadedKm,
    double RoadMinutes
);

/// <summary>A fleet's day as its customers, its operator and its drivers see it.</summary>
/// <param name="OrdersPerHourSpread">
/// The standard deviation, over vehicles, of orders per hour on shift. Lower is fairer.
/// </param>
/// <param name="Fleet">The id of the fleet.</param>
/// <param name="Date">The day, in the fleet's time zone.</param>
/// <param name="Rides">The rides that ended on it.</param>
/// <param name="Deliveries">The deliveries that ended on it.</param>
/// <param name="EmptyKm">Driven with nobody and nothing on board.</param>
/// <param name="LoadedKm">Driven with a passenger or food on board.</param>
/// <param name="RoadMinutes">The distance of all vehicles at the fleet's speed.</param>
/// <param name="Vehicles">Each vehicle that worked or drove.</param>
public sealed record FleetReport(
    string Fleet,
    DateOnly Date,
    OrderTotals Rides,
    OrderTotals Deliveries,
    double EmptyKm,
    double LoadedKm,
    double RoadMinutes,
    double OrdersPerHourSpread,
    IReadOnlyList<VehicleReport> Vehicles
);
