namespace Wayfare.Dispatch.Engine.Simulation;

/// <summary>A position on a plane, in metres.</summary>
public readonly record struct PlanePoint(double X, double Y);

public sealed record Restaurant(string Id, PlanePoint Place);

public sealed record MealOrder(string Id, PlanePoint Place, Restaurant Restaurant, int PlacedMinute, int ReadyMinute, bool IsPriority = false);

public sealed record CourierShift(string Id, PlanePoint Start, int OnMinute, int OffMinute);

/// <summary>
/// A day of meal deliveries in the model of Reyes, Erera, Savelsbergh, Sahasrabudhe and O'Neil, "The Meal Delivery Routing Problem", 2018.
/// Travel takes the straight distance over the speed, rounded up to whole minutes.
/// </summary>
public sealed record DeliveryDay(IReadOnlyList<MealOrder> Orders, IReadOnlyList<CourierShift> Couriers, double MetersPerMinute)
{
    public double PickupServiceMinutes { get; init; } = 4;

    public double DropoffServiceMinutes { get; init; } = 4;

    public double TargetClickToDoorMinutes { get; init; } = 40;

    public double MaxClickToDoorMinutes { get; init; } = 90;

    public double PayPerOrder { get; init; } = 10;

    public double GuaranteedPayPerHour { get; init; } = 15;

    /// <summary>The same day with this share of its orders marked as priority, evenly spread in the order placed.</summary>
    public DeliveryDay WithPriorityShare(double share) =>
        this with { Orders = [.. Orders.OrderBy(order => order.PlacedMinute).Select((order, place) => order with { IsPriority = Math.Floor((place + 1) * share) > Math.Floor(place * share) })] };
}

public readonly record struct MealDropoff(MealOrder Order, double Minute);

/// <summary>A bundle as it was carried, with the minute at which it became final.</summary>
public sealed record DeliveryTrip(CourierShift Courier, double AssignedMinute, double PickupMinute, IReadOnlyList<MealDropoff> Dropoffs);

/// <summary>A drive between two places, each a restaurant's or an order's id, or <c>0</c> for the courier's start.</summary>
public sealed record CourierMove(CourierShift Courier, double DepartureMinute, double TravelMinutes, string From, string To);

/// <summary>What the couriers did. An order in none of the trips was not delivered.</summary>
public sealed record DeliveryLog(IReadOnlyList<DeliveryTrip> Trips, IReadOnlyList<CourierMove> Moves);
