using Microsoft.EntityFrameworkCore;
using Npgsql;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Fleets;
using Wayfare.Dispatch.Orders;
using Wayfare.Hosting;
using Wayfare.Messaging;

namespace Wayfare.Dispatch.Storage;

/// <summary>Loads a fleet whole, and stores the rows that a batch changed with one statement a table.</summary>
internal sealed class FleetLedger(FleetStreets streets) : ILedger<DispatchDb, HostedFleet>
{
    public const string DueTimer = "fleet-due";

    public string Table => "fleets";

    public async Task<IReadOnlyDictionary<string, HostedFleet>> LoadAsync(Work<DispatchDb> work, IReadOnlyList<string> ids)
    {
        var fleets = new Dictionary<string, HostedFleet>();
        foreach (var row in await work.Db.Fleets.AsNoTracking().Where(row => ids.Contains(row.Id)).ToListAsync())
        {
            var vehicles = await work.Db.Vehicles.AsNoTracking().Where(vehicle => vehicle.Fleet == row.Id).OrderBy(vehicle => vehicle.Id).ToListAsync();
            var orders = work.Db.Orders.AsNoTracking().Where(order => order.Fleet == row.Id);
            var live = await orders.Where(order => order.EndedAt == null).ToListAsync();
            var latest = await orders.OrderByDescending(order => order.Id).Take(Fleet.RememberedOrders).ToListAsync();
            var setup = Stored.Read<FleetSetup>(row.Setup);
            var fleet = fleets[row.Id] = new HostedFleet(row.Id, setup, await streets.LoadAsync(work, row.Id, setup.StreetsId));
            fleet.Restore([.. vehicles.Select(VehicleOf)], [.. live.UnionBy(latest, order => order.Id).OrderBy(order => order.Id, StringComparer.Ordinal).Select(HostedOrder.Of)]);
        }

        return fleets;
    }

    public Task SaveAsync(Turn<DispatchDb, HostedFleet> turn, IReadOnlyList<HostedFleet> changed)
    {
        foreach (var fleet in changed)
        {
            var (orders, vehicles) = fleet.TakeUnsaved();
            if (orders.Count > 0)
                turn.Defer(Upsert(orders, turn.Now));
            if (vehicles.Count > 0)
                turn.Defer(Upsert(fleet.Id, vehicles));
            if (vehicles.FindAll(change => change.EmptyMeters + change.LoadedMeters > 0) is { Count: > 0 } moved)
                turn.Defer(AddDistances(fleet.Id, fleet.Setup.DayOf(turn.Now), moved));

            // Rounded up, so that the timer never rings just before its work is due.
            if (fleet.Engine.NextDueAt is < Period.Forever and var dueAt)
                turn.SetTimer(DueTimer, fleet.Id, (Math.Max(dueAt, turn.Now.ToSeconds()) + 0.001).ToInstant());
        }

        return Task.CompletedTask;
    }

    public static Vehicle VehicleOf(VehicleRow row) => new(Stored.Read<VehicleProfile>(row.Profile), Stored.Read<VehicleState>(row.State));

    private static NpgsqlBatchCommand Upsert(List<HostedOrder> orders, DateTimeOffset now)
    {
        T[] Each<T>(Func<HostedOrder, T> value) => [.. orders.Select(value)];
        return Sql.Statement(
            """
            INSERT INTO orders (id, fleet, owner, reference, booking_id, kind, status, vehicle, ended_at, wait_seconds, is_late, origin, request, state)
            SELECT * FROM unnest($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14)
            ON CONFLICT (id) DO UPDATE SET status = excluded.status, vehicle = excluded.vehicle, ended_at = excluded.ended_at,
                wait_seconds = excluded.wait_seconds, is_late = excluded.is_late, state = excluded.state
            """,
            Each(order => order.Id),
            Each(order => order.Origin.Fleet),
            Each(order => order.Origin.Owner),
            Each(order => order.Origin.Reference),
            Each(order => order.Origin.BookingId),
            Each(order => order.Engine.Request.Kind.ToString()),
            Each(order => order.State.Status.ToString()),
            Each(order => order.State.Vehicle),
            Each(order => order.Engine.HasEnded ? now.UtcDateTime : default(DateTime?)),
            Each(order => order.WaitSeconds),
            Each(order => order.State.Status == OrderStatus.Completed && order.State.DropoffEta > order.Engine.Request.PromisedAt),
            Each(order => Stored.Write(order.Origin)),
            Each(order => Stored.Write(order.Engine.Request)),
            Each(order => Stored.Write(order.State)));
    }

    private static NpgsqlBatchCommand Upsert(string fleet, List<VehicleChange> changes) => Sql.Statement(
        """
        INSERT INTO vehicles (fleet, id, profile, state) SELECT $1, * FROM unnest($2, $3, $4)
        ON CONFLICT (fleet, id) DO UPDATE SET profile = excluded.profile, state = excluded.state
        """,
        fleet,
        changes.Select(change => change.Vehicle.Profile.Id).ToArray(),
        changes.Select(change => Stored.Write(change.Vehicle.Profile)).ToArray(),
        changes.Select(change => Stored.Write(change.Vehicle.State)).ToArray());

    private static NpgsqlBatchCommand AddDistances(string fleet, DateOnly day, List<VehicleChange> changes) => Sql.Statement(
        """
        INSERT INTO vehicle_days AS days (fleet, day, vehicle, empty_meters, loaded_meters) SELECT $1, $2, * FROM unnest($3, $4, $5)
        ON CONFLICT (fleet, day, vehicle) DO UPDATE
        SET empty_meters = days.empty_meters + excluded.empty_meters, loaded_meters = days.loaded_meters + excluded.loaded_meters
        """,
        fleet,
        day,
        changes.Select(change => change.Vehicle.Profile.Id).ToArray(),
        changes.Select(change => change.EmptyMeters).ToArray(),
        changes.Select(change => change.LoadedMeters).ToArray());
}
