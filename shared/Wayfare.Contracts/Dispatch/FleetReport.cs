namespace Wayfare.Contracts;

/// <summary>The orders of one kind that ended on a day.</summary>
/// <param name="MeanWaitSeconds">For rides, from the time asked for to the pickup. For deliveries, from placing to the door.</param>
/// <param name="Late">Deliveries that came after their promised time.</param>
public sealed record OrderTotals(int Completed, int Unserved, int Cancelled, double? MeanWaitSeconds, double? LongestWaitSeconds, int Late, DateTimeOffset? LastDropoffAt);

/// <summary>One vehicle's day.</summary>
/// <param name="RoadMinutes">Its distance at the fleet's speed.</param>
public sealed record VehicleReport(
    string Vehicle, int Orders, double HoursOnShift, double? OrdersPerHour, double? MeanWaitSeconds, DateTimeOffset? LastDropoffAt, double EmptyKm, double LoadedKm, double RoadMinutes);

/// <summary>A fleet's day as its customers, its operator and its drivers see it.</summary>
/// <param name="OrdersPerHourSpread">The standard deviation, over vehicles, of orders per hour on shift. Lower is fairer.</param>
public sealed record FleetReport(
    string Fleet, DateOnly Date, OrderTotals Rides, OrderTotals Deliveries, double EmptyKm, double LoadedKm, double RoadMinutes, double OrdersPerHourSpread, IReadOnlyList<VehicleReport> Vehicles);
