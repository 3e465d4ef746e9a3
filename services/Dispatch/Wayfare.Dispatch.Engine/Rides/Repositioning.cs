using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Engine.Matching;

namespace Wayfare.Dispatch.Engine.Rides;

/// <summary>
/// Sends idle vehicles towards recent demand. An even sample of recent pickups stands in for the next ones, and is
/// matched at minimum cost to the vehicles that are spare or soon will be. One that is far from its match heads there.
/// </summary>
internal static class Repositioning
{
    public const double EverySeconds = 120;
    public const double MemorySeconds = 1_800;
    public const int FewestOrders = 10;

    private const double HorizonSeconds = 600;
    private const double LookAheadSeconds = 120;
    private const double NearEnoughSeconds = 150;
    private const double FarthestSeconds = 3_600;
    private const int MostTargets = 600;

    public static void Run(FleetBook book, Jobs jobs, double now)
    {
        var supply = new Supply(book, jobs, now, LookAheadSeconds, vehicle => !vehicle.Planned.Exists(order => order.ReadyAt < now + HorizonSeconds || order.State.Status == OrderStatus.Open));
        var targets = Targets(book, supply.Slots.Length, now);
        var matching = new SparseAssignment(
            supply.Slots.Length,
            [.. targets.Select(_ => FarthestSeconds)],
            (row, count) => supply.Nearest(targets[row].Request.Pickup, count, FarthestSeconds, (slot, _) => supply.Slots[slot].Vehicle.Fits(targets[row])));

        foreach (var (slot, (vehicle, _, _, freeAt, worksUntil)) in supply.Slots.Index())
        {
            var row = matching.RowOf(slot);
            var shouldGo = row != SparseAssignment.None && vehicle.IsIdle && freeAt <= now && matching.CostOf(row) > NearEnoughSeconds && now + matching.CostOf(row) < worksUntil;
            var headTo = shouldGo ? targets[row].Request.Pickup : default(Geo.GeoPoint?);
            if (headTo != vehicle.State.HeadTo)
                book.Set(vehicle, vehicle.State with { HeadTo = headTo });
        }
    }

    private static Order[] Targets(FleetBook book, int vehicles, double now)
    {
        Order[] recent = [.. book.Recent.All.Where(order => order.State.PlacedAt > now - MemorySeconds && order.State.Status is not (OrderStatus.Waiting or OrderStatus.Scheduled or OrderStatus.Cancelled))];
        if (recent.Length < FewestOrders)
            return [];
        var expected = recent.Length * HorizonSeconds / Math.Max(HorizonSeconds, now - recent[0].State.PlacedAt);
        var count = (int)Math.Min(Math.Min(expected, vehicles), MostTargets);
        return [.. Enumerable.Range(0, count).Select(index => recent[(int)((long)index * recent.Length / count)])];
    }
}
