using Wayfare.Dispatch.Engine.Travel;

namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>
/// A fleet's vehicles and live orders. Every change goes through <see cref="Set(Order, OrderState, OrderEventKind?)"/>,
/// which derives the indexes and timers from the order's state alone, so a fleet restored from stored states is the
/// same fleet.
/// </summary>
internal sealed class FleetState(FleetSettings settings, ITravelTimes travel)
{
    // A pickup at the very end of a shift still counts.
    private const double ShiftGraceSeconds = 1;

    private readonly SortedSet<Order> timers = new(
        Comparer<Order>.Create((left, right) => (left.DueAt, left.Sequence).CompareTo((right.DueAt, right.Sequence)))
    );
    private long sequence;

    public FleetSettings Settings { get; set; } = settings;

    public ITravelTimes Travel { get; set; } = travel;

    public OrderedDictionary<string, Vehicle> Vehicles { get; } = [];

    public Dictionary<string, Order> Orders { get; } = [];

    public SortedSet<Order> Open { get; } =
        new(Comparer<Order>.Create((left, right) => left.Sequence.CompareTo(right.Sequence)));

    public RecentOrders Recent { get; } = new();

    public FleetChanges Changes { get; set; } = new();

    /// <summary>Whether anything has happened since the last round that could change its outcome.</summary>
    public bool HasNews { get; set; }

    public Order? FirstDue => timers.Min;

    public void Add(Order order)
    {
        order.Sequence = sequence++;
        Index(order);
    }

    public void Set(Order order, OrderState state, OrderEventKind? kind = null)
    {
        if (kind is null && state == order.State)
            return;
        Unindex(order);
        HasNews |= kind is not null || state.Status != order.State.Status;
        order.State = kind is null ? state : state with { Version = state.Version + 1 };
        Index(order);
        Changes.Orders.Add(order);
        if (kind is { } happened)
            Changes.Events.Add(new(happened, order, order.State));
    }

    public void Set(Vehicle vehicle, VehicleState state)
    {
        vehicle.State = state;
        Changes.Vehicles.Add(vehicle);
        vehicle.Orders.ForEach(ResetTimer);
    }

    public double DirectSeconds(Order order) =>
        order.DirectSeconds ??= Travel.Seconds(order.Request.Pickup, order.Request.Dropoff);

    public double SilentFrom(Vehicle vehicle) =>
        vehicle.State.HeardAt + Settings.SilenceSeconds ?? double.PositiveInfinity;

    public bool IsReachable(Vehicle vehicle, double now) => vehicle.Profile.IsOnDuty && now < SilentFrom(vehicle);

    public void ResetTimer(Order order)
    {
        timers.Remove(order);
        var state = order.State;
        order.DueAt = state.Status switch
        {
            OrderStatus.Scheduled => state.OpensAt,
            OrderStatus.Open => Math.BitIncrement(state.GiveUpAt),
            OrderStatus.Offered => state.OfferEndsAt,
            OrderStatus.Assigned => LosesVehicleAt(Vehicles[state.Vehicle!], state.Choice!.At),
            _ => double.PositiveInfinity,
        };
        if (order.DueAt < Period.Forever)
            timers.Add(order);
    }

    private void Index(Order order)
    {
        if (order.HasEnded)
            return;
        Orders[order.Request.Id] = order;
        if (order.State.Status == OrderStatus.Open)
            Open.Add(order);
        if (order.State.PlannedVehicle is { } planned)
            Vehicles[planned].Planned.Add(order);
        if (order.State.Vehicle is { } holder)
        {
            var job = Vehicles[holder].Orders;
            job.Insert(job.FindLastIndex(other => other.State.PlaceInBundle <= order.State.PlaceInBundle) + 1, order);
        }

        ResetTimer(order);
    }

    private void Unindex(Order order)
    {
        Orders.Remove(order.Request.Id);
        Open.Remove(order);
        timers.Remove(order);
        if (order.State.PlannedVehicle is { } planned)
            Vehicles[planned].Planned.Remove(order);
        if (order.State.Vehicle is { } holder)
            Vehicles[holder].Orders.Remove(order);
    }

    /// <summary>When an assigned vehicle has been silent for too long, or its working period is well over.</summary>
    private double LosesVehicleAt(Vehicle vehicle, double chosenAt)
    {
        var endOfWork = vehicle.Hours.AtOrAfter(chosenAt)?.To ?? chosenAt;
        return Math.Min(SilentFrom(vehicle), endOfWork + ShiftGraceSeconds);
    }
}
