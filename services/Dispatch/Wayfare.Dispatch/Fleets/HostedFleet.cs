using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Engine.Travel;
using Wayfare.Dispatch.Orders;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Fleets;

/// <summary>A vehicle that must be stored, with the distance it has covered since it last was.</summary>
internal readonly record struct VehicleChange(Vehicle Vehicle, double EmptyMeters, double LoadedMeters);

/// <summary>A fleet in its writer's memory: the engine, who placed each order, and what is not yet stored.</summary>
internal sealed class HostedFleet(string id, FleetSetup setup, StreetTimes? streets)
{
    private readonly Dictionary<string, HostedOrder> orders = [];
    private readonly Dictionary<Vehicle, VehicleState> storedStates = [];
    private readonly HashSet<Order> unsavedOrders = [];
    private readonly HashSet<Vehicle> unsavedVehicles = [];

    public string Id => id;

    public FleetSetup Setup { get; private set; } = setup;

    public StreetTimes? Streets { get; private set; } = streets;

    public Fleet Engine { get; } = new(setup.Settings, streets);

    /// <summary>The engine's time for the request being decided.</summary>
    public double Now { get; private set; }

    public void Restore(List<Vehicle> vehicles, List<HostedOrder> liveAndLatest)
    {
        Engine.Restore(vehicles, liveAndLatest.Select(order => order.Engine));
        vehicles.ForEach(vehicle => storedStates[vehicle] = vehicle.State);
        liveAndLatest.FindAll(order => !order.Engine.HasEnded).ForEach(Add);
    }

    /// <summary>Copies' clocks differ a little, and the engine's must not run backwards.</summary>
    public void SetClock(DateTimeOffset now) => Now = Math.Max(Now, now.ToSeconds());

    public void Configure(FleetSetup changed, StreetTimes? changedStreets)
    {
        (Setup, Streets) = (changed, changedStreets);
        Engine.Configure(changed.Settings, changedStreets);
    }

    public void Add(HostedOrder order) => orders[order.Id] = order;

    /// <summary>A live order, or one that ended in this batch.</summary>
    public HostedOrder? Find(string orderId) => orders.GetValueOrDefault(orderId);

    /// <summary>Lets the engine act on what a request changed, and publishes what happened.</summary>
    /// <param name="subject">The order that the request was about. Only its events carry the request's correlation id.</param>
    public void Settle(Work work, string? subject)
    {
        Engine.Advance(Now);
        var (changes, request) = (Engine.TakeChanges(), work.Operation);
        foreach (var (kind, order, state) in changes.Events)
        {
            work.Operation = order.Request.Id == subject ? request : request with { CorrelationId = null };
            OrderViews.Publish(work, kind, orders[order.Request.Id].View(state));
        }

        work.Operation = request;
        unsavedOrders.UnionWith(changes.Orders);
        unsavedVehicles.UnionWith(changes.Vehicles);
    }

    public (List<HostedOrder> Orders, List<VehicleChange> Vehicles) TakeUnsaved()
    {
        List<HostedOrder> changedOrders = [.. unsavedOrders.Select(order => orders[order.Request.Id])];
        changedOrders.FindAll(order => order.Engine.HasEnded).ForEach(order => orders.Remove(order.Id));
        var changedVehicles = new List<VehicleChange>(unsavedVehicles.Count);
        foreach (var vehicle in unsavedVehicles)
        {
            var stored = storedStates.GetValueOrDefault(vehicle) ?? new VehicleState();
            changedVehicles.Add(new(vehicle, vehicle.State.EmptyMeters - stored.EmptyMeters, vehicle.State.LoadedMeters - stored.LoadedMeters));
            storedStates[vehicle] = vehicle.State;
        }

        unsavedOrders.Clear();
        unsavedVehicles.Clear();
        return (changedOrders, changedVehicles);
    }
}
