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
    public const int RememberedOrders = 2_000;

    private readonly FleetBook book;
    private readonly Jobs jobs;
    private readonly Timetable timetable;
    private readonly LifeCycle lifeCycle;
    private readonly Roster roster;
    private readonly Rounds rounds;

    /// <param name="travel">Straight lines at the settings' speed, unless given.</param>
    public Fleet(FleetSettings settings, ITravelTimes? travel = null)
    {
        book = new FleetBook(settings, travel ?? new StraightLines(settings.SpeedMetersPerSecond));
        jobs = new Jobs(book);
        timetable = new Timetable(book, jobs);
        lifeCycle = new LifeCycle(book, jobs, timetable);
        roster = new Roster(book, jobs, timetable);
        rounds = new Rounds(book, jobs);
    }

    public FleetSettings Settings => book.Settings;

    /// <summary>By id, in the order added.</summary>
    public IReadOnlyDictionary<string, Vehicle> Vehicles => book.Vehicles;

    /// <summary>The orders that have not ended, by id.</summary>
    public IReadOnlyDictionary<string, Order> Orders => book.Orders;

    /// <summary>When <see cref="Advance"/> next has something to do. Infinite if nothing is pending.</summary>
    public double NextDueAt => Math.Min(book.FirstDue?.DueAt ?? double.PositiveInfinity, Math.Min(rounds.NextDueAt, timetable.NextDueAt));

    /// <summary>Fills a new fleet from stored states: its vehicles, then its live and its latest orders in the order placed.</summary>
    public void Restore(IEnumerable<Vehicle> vehicles, IEnumerable<Order> orders)
    {
        foreach (var vehicle in vehicles)
            book.Vehicles.Add(vehicle.Id, vehicle);
        foreach (var order in orders)
        {
            book.Add(order);
            book.Recent.Add(order);
        }

        book.HasNews = true;
    }

    /// <summary>Applies from now on. Orders keep the deadlines that they were given.</summary>
    public void Configure(FleetSettings settings, ITravelTimes? travel = null)
    {
        (book.Settings, book.Travel, book.HasNews) = (settings, travel ?? new StraightLines(settings.SpeedMetersPerSecond), true);
        foreach (var order in book.Orders.Values)
        {
            order.DirectSeconds = null;
            book.ResetTimer(order);
        }
    }

    /// <exception cref="ArgumentException">The fleet has a vehicle with this id.</exception>
    public Vehicle AddVehicle(VehicleProfile profile, GeoPoint position, double now) => roster.Add(profile, position, now);

    /// <summary>Changes seats, shifts or duty. Work that the vehicle can no longer do, and has not picked up, goes to others.</summary>
    public void ChangeVehicle(Vehicle vehicle, VehicleProfile profile, double now) => roster.Change(vehicle, profile, now);

    /// <summary>Moves a vehicle and renews the estimates of its orders.</summary>
    public void ReportPosition(Vehicle vehicle, GeoPoint position, double now) => roster.ReportPosition(vehicle, position, now);

    /// <param name="pickupAt">When the passenger or the food is ready. Null if that is not known yet; see <see cref="Retime"/>.</param>
    /// <exception cref="ArgumentException">The fleet has a live order with this id.</exception>
    public Order Place(OrderRequest request, double? pickupAt, double now) => timetable.Place(request, pickupAt, now);

    /// <summary>Moves the pickup, as for a delayed train or a late kitchen. A vehicle that would idle for long is freed.</summary>
    public bool Retime(Order order, double pickupAt, double now) => timetable.Retime(order, pickupAt, now);

    /// <summary>The driver accepts an offer that has not lapsed, for the whole bundle.</summary>
    public bool Accept(Order order, double now) => lifeCycle.Accept(order, now);

    /// <summary>The driver turns down an offer, or hands back what is not yet picked up.</summary>
    public bool Decline(Order order, double now) => lifeCycle.Decline(order, now);

    public bool PickUp(Order order, double now) => lifeCycle.PickUp(order, now);

    public bool Complete(Order order, double now) => lifeCycle.Complete(order, now);

    /// <summary>Possible until the pickup.</summary>
    public bool Cancel(Order order, Reason reason, double now) => lifeCycle.End(order, OrderStatus.Cancelled, reason, now);

    /// <summary>Ends an order as unserved. Possible until the pickup.</summary>
    public bool GiveUp(Order order, Reason reason, double now) => lifeCycle.End(order, OrderStatus.Unserved, reason, now);

    /// <summary>Does what is due: opens scheduled orders, ends lapsed offers and hopeless orders, matches and repositions.</summary>
    public void Advance(double now)
    {
        while (book.FirstDue is { } order && order.DueAt <= now)
            lifeCycle.OnDue(order, now);
        timetable.PlanWhatLacksAVehicle(now);
        rounds.RunIfDue(now);
    }

    /// <summary>What has changed since the last call.</summary>
    public FleetChanges TakeChanges()
    {
        (var changes, book.Changes) = (book.Changes, new FleetChanges());
        return changes;
    }

    /// <summary>For simulated couriers, who cannot be diverted: the vehicle is out of reach until it arrives.</summary>
    internal void SendOff(Vehicle vehicle, GeoPoint destination, double arrivesAt) => jobs.Move(vehicle, destination, arrivesAt);
}
