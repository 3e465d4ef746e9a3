using Wayfare.Dispatch.Engine.Travel;
using Wayfare.Geo;

namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>
/// A live fleet of taxis and couriers. The service and the simulators all drive this one class.
/// It has no clock: each call says what time it is, in seconds, never earlier than the call before.
/// Call <see cref="Advance"/> after any change and again at <see cref="NextDueAt"/>. It is not thread-safe.
/// </summary>
/// <remarks>A step that an order's status does not allow returns false and changes nothing.</remarks>
public sealed class Fleet
{
    /// <summary>How many of the latest orders, ended or not, a fleet learns from.</summary>
    public const int RememberedOrders = RecentOrders.Capacity;

    private readonly FleetState state;
    private readonly JobAssigner jobs;
    private readonly OrderScheduler scheduler;
    private readonly OrderLifecycle lifeCycle;
    private readonly VehicleRoster roster;
    private readonly MatchingRounds rounds;

    /// <summary>
    /// Makes an empty fleet. Without travel times, vehicles go in straight lines at the settings' speed.
    /// </summary>
    /// <param name="travel">Straight lines at the settings' speed, unless given.</param>
    public Fleet(FleetSettings settings, ITravelTimes? travel = null)
    {
        state = new FleetState(settings, travel ?? new StraightLines(settings.SpeedMetersPerSecond));
        jobs = new JobAssigner(state);
        scheduler = new OrderScheduler(state, jobs);
        lifeCycle = new OrderLifecycle(state, jobs, scheduler);
        roster = new VehicleRoster(state, jobs, scheduler);
        rounds = new MatchingRounds(state, jobs);
    }

    /// <summary>The settings in force.</summary>
    public FleetSettings Settings => state.Settings;

    /// <summary>By id, in the order added.</summary>
    public IReadOnlyDictionary<string, Vehicle> Vehicles => state.Vehicles;

    /// <summary>The orders that have not ended, by id.</summary>
    public IReadOnlyDictionary<string, Order> Orders => state.Orders;

    /// <summary>When <see cref="Advance"/> next has something to do. Infinite if nothing is pending.</summary>
    public double NextDueAt =>
        Math.Min(state.FirstDue?.DueAt ?? double.PositiveInfinity, Math.Min(rounds.NextDueAt, scheduler.NextDueAt));

    /// <summary>
    /// Fills a new fleet from stored states: its vehicles, then its live and its latest orders in the order placed.
    /// </summary>
    public void Restore(IEnumerable<Vehicle> vehicles, IEnumerable<Order> orders)
    {
        foreach (var vehicle in vehicles)
            state.Vehicles.Add(vehicle.Id, vehicle);
        foreach (var order in orders)
        {
            state.Add(order);
            state.Recent.Add(order);
        }

        state.HasNews = true;
    }

    /// <summary>Applies from now on. Orders keep the deadlines that they were given.</summary>
    public void Configure(FleetSettings settings, ITravelTimes? travel = null)
    {
        state.Settings = settings;
        state.Travel = travel ?? new StraightLines(settings.SpeedMetersPerSecond);
        state.HasNews = true;
        foreach (var order in state.Orders.Values)
        {
            order.DirectSeconds = null;
            state.ResetTimer(order);
        }
    }

    /// <summary>Adds a vehicle, which is at this position now.</summary>
    /// <exception cref="ArgumentException">The fleet has a vehicle with this id.</exception>
    public Vehicle AddVehicle(VehicleProfile profile, GeoPoint position, double now) =>
        roster.Add(profile, position, now);

    /// <summary>
    /// Changes seats, shifts or duty. Work that the vehicle can no longer do, and has not picked up, goes to others.
    /// </summary>
    public void ChangeVehicle(Vehicle vehicle, VehicleProfile profile, double now) =>
        roster.Change(vehicle, profile, now);

    /// <summary>Moves a vehicle and renews the estimates of its orders.</summary>
    public void ReportPosition(Vehicle vehicle, GeoPoint position, double now) =>
        roster.ReportPosition(vehicle, position, now);

    /// <summary>Adds an order. With no pickup time, it waits until it is given one.</summary>
    /// <param name="pickupAt">
    /// When the passenger or the food is ready. Null if that is not known yet; see <see cref="Retime"/>.
    /// </param>
    /// <exception cref="ArgumentException">The fleet has a live order with this id.</exception>
    public Order Place(OrderRequest request, double? pickupAt, double now) => scheduler.Place(request, pickupAt, now);

    /// <summary>
    /// Moves the pickup, as for a delayed train or a late kitchen. A vehicle that would idle for long is freed.
    /// </summary>
    public bool Retime(Order order, double pickupAt, double now) => scheduler.Retime(order, pickupAt, now);

    /// <summary>The driver accepts an offer that has not lapsed, for the whole bundle.</summary>
    public bool Accept(Order order, double now) => lifeCycle.Accept(order, now);

    /// <summary>The driver turns down an offer, or hands back what is not yet picked up.</summary>
    public bool Decline(Order order, double now) => lifeCycle.Decline(order, now);

    /// <summary>Reports the pickup. False if the order is not assigned.</summary>
    public bool PickUp(Order order, double now) => lifeCycle.PickUp(order, now);

    /// <summary>Reports the drop-off. False if the order is not picked up.</summary>
    public bool Complete(Order order, double now) => lifeCycle.Complete(order, now);

    /// <summary>Possible until the pickup.</summary>
    public bool Cancel(Order order, Reason reason, double now) =>
        lifeCycle.End(order, OrderStatus.Cancelled, reason, now);

    /// <summary>Ends an order as unserved. Possible until the pickup.</summary>
    public bool GiveUp(Order order, Reason reason, double now) =>
        lifeCycle.End(order, OrderStatus.Unserved, reason, now);

    /// <summary>
    /// Does what is due: opens scheduled orders, ends lapsed offers and hopeless orders, matches and repositions.
    /// </summary>
    public void Advance(double now)
    {
        while (state.FirstDue is { } order && order.DueAt <= now)
            lifeCycle.OnDue(order, now);
        scheduler.PlanWhatLacksAVehicle(now);
        rounds.RunIfDue(now);
    }

    /// <summary>What has changed since the last call.</summary>
    public FleetChanges TakeChanges()
    {
        var changes = state.Changes;
        state.Changes = new FleetChanges();
        return changes;
    }

    /// <summary>For simulated couriers, who cannot be diverted: the vehicle is out of reach until it arrives.</summary>
    internal void SendOff(Vehicle vehicle, GeoPoint destination, double arrivesAt) =>
        jobs.Move(vehicle, destination, arrivesAt);
}
