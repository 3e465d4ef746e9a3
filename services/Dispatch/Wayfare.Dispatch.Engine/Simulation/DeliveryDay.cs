namespace Wayfare.Dispatch.Engine.Simulation;

/// <summary>A position on a plane, in metres.</summary>
/// <param name="X">Metres east.</param>
/// <param name="Y">Metres north.</param>
public readonly record struct PlanePoint(double X, double Y);

/// <summary>A kitchen.</summary>
/// <param name="Id">Unique among the day's restaurants.</param>
/// <param name="Place">Where it is.</param>
public sealed record Restaurant(string Id, PlanePoint Place);

/// <summary>One meal to deliver. Times are minutes into the day.</summary>
/// <param name="Id">Unique among the day's orders.</param>
/// <param name="Place">The customer's door.</param>
/// <param name="Restaurant">Where it is cooked.</param>
/// <param name="PlacedMinute">When it becomes known.</param>
/// <param name="ReadyMinute">When it can be picked up.</param>
/// <param name="IsPriority">Whether its customer's wait counts several times.</param>
public sealed record MealOrder(
    string Id,
    PlanePoint Place,
    Restaurant Restaurant,
    int PlacedMinute,
    int ReadyMinute,
    bool IsPriority = false
);

/// <summary>One courier's time at work. Times are minutes into the day.</summary>
/// <param name="Id">Unique among the day's couriers.</param>
/// <param name="Start">Where the shift begins.</param>
/// <param name="OnMinute">When it begins.</param>
/// <param name="OffMinute">When it ends.</param>
public sealed record CourierShift(string Id, PlanePoint Start, int OnMinute, int OffMinute);

/// <summary>
/// A day of meal deliveries in the model of Reyes, Erera, Savelsbergh, Sahasrabudhe and O'Neil, "The Meal Delivery
/// Routing Problem", 2018. Travel takes the straight distance over the speed, rounded up to whole minutes.
/// </summary>
/// <param name="Orders">The meals to deliver.</param>
/// <param name="Couriers">The shifts.</param>
/// <param name="MetersPerMinute">Every courier's speed.</param>
public sealed record DeliveryDay(
    IReadOnlyList<MealOrder> Orders,
    IReadOnlyList<CourierShift> Couriers,
    double MetersPerMinute
)
{
    /// <summary>The time at a restaurant, half before the handover and half after.</summary>
    public double PickupServiceMinutes { get; init; } = 4;

    /// <summary>The time at a door, half before the handover and half after.</summary>
    public double DropoffServiceMinutes { get; init; } = 4;

    /// <summary>From placing an order to its promised time.</summary>
    public double TargetClickToDoorMinutes { get; init; } = 40;

    /// <summary>From placing an order to its latest drop-off.</summary>
    public double MaxClickToDoorMinutes { get; init; } = 90;

    /// <summary>What a courier earns for each delivery.</summary>
    public double PayPerOrder { get; init; } = 10;

    /// <summary>The least that a courier earns for an hour on shift.</summary>
    public double GuaranteedPayPerHour { get; init; } = 15;

    /// <summary>
    /// The same day with this share of its orders marked as priority, evenly spread in the order placed.
    /// </summary>
    public DeliveryDay WithPriorityShare(double share) =>
        this with
        {
            Orders =
            [
                .. Orders
                    .OrderBy(order => order.PlacedMinute)
                    .Select(
                        (order, place) =>
                            order with
                            {
                                IsPriority = Math.Floor((place + 1) * share) > Math.Floor(place * share),
                            }
                    ),
            ],
        };
}

/// <summary>One meal's handover.</summary>
/// <param name="Order">The meal.</param>
/// <param name="Minute">When it was handed over.</param>
public readonly record struct MealDropoff(MealOrder Order, double Minute);

/// <summary>A bundle as it was carried, with the minute at which it became final.</summary>
/// <param name="Courier">Who carried it.</param>
/// <param name="AssignedMinute">When it became final.</param>
/// <param name="PickupMinute">When it was picked up.</param>
/// <param name="Dropoffs">The handovers, in order.</param>
public sealed record DeliveryTrip(
    CourierShift Courier,
    double AssignedMinute,
    double PickupMinute,
    IReadOnlyList<MealDropoff> Dropoffs
);

/// <summary>
/// A drive between two places, each a restaurant's or an order's id, or <c>0</c> for the courier's start.
/// </summary>
/// <param name="Courier">Who drove.</param>
/// <param name="DepartureMinute">When the drive began.</param>
/// <param name="TravelMinutes">How long it took.</param>
/// <param name="From">Where it began.</param>
/// <param name="To">Where it ended.</param>
public sealed record CourierMove(
    CourierShift Courier,
    double DepartureMinute,
    double TravelMinutes,
    string From,
    string To
);

/// <summary>What the couriers did. An order in none of the trips was not delivered.</summary>
/// <param name="Trips">Every bundle that was carried.</param>
/// <param name="Moves">Every drive.</param>
public sealed record DeliveryLog(IReadOnlyList<DeliveryTrip> Trips, IReadOnlyList<CourierMove> Moves);
