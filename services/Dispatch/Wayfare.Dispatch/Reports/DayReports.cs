using System.Globalization;
using Microsoft.EntityFrameworkCore;
using Wayfare.Dispatch.Engine.Deliveries;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Fleets;
using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Reports;

/// <summary>Sums up a fleet's local day from the orders that ended in it.</summary>
internal sealed class DayReports(Store<DispatchDb> store, FleetDesk fleets)
{
    // A rate over a few minutes on shift is noise.
    private const double LeastHoursForARate = 0.25;

    /// <param name="date">Today, unless given.</param>
    public async Task<Answer> GetAsync(string fleetId, string? date)
    {
        if (await fleets.FindAsync(fleetId) is not { } setup)
            return Problem.NotFound("fleet", fleetId);
        var now = store.Clock.GetUtcNow();
        var day = setup.DayOf(now);
        Check.That(date is null || (DateOnly.TryParseExact(date, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out day) && day.Year is > 1970 and < 2200), "date", "must be a date such as 2027-03-01.");
        var (from, to) = (setup.StartOf(day), setup.StartOf(day.AddDays(1)));

        await using var db = store.Read();
        var sums = await db.Orders.Where(row => row.Fleet == fleetId && row.EndedAt >= from && row.EndedAt < to)
            .GroupBy(row => new { row.Vehicle, row.Kind, row.Status })
            .Select(rows => new Sum(
                rows.Key.Vehicle, rows.Key.Kind, rows.Key.Status, rows.Count(), rows.Sum(row => row.WaitSeconds), rows.Max(row => row.WaitSeconds), rows.Count(row => row.IsLate), rows.Max(row => row.EndedAt)))
            .ToListAsync();
        var distances = await db.VehicleDays.Where(row => row.Fleet == fleetId && row.Day == day).ToDictionaryAsync(row => row.Vehicle);
        var sumsOf = sums.ToLookup(sum => sum.Vehicle);
        var vehicles = (await db.Vehicles.Where(row => row.Fleet == fleetId).OrderBy(row => row.Id).ToListAsync())
            .Select(row => ReportOf(
                row.Id, Totals(sumsOf[row.Id]), FleetLedger.VehicleOf(row).Hours.SecondsWithin(from.ToSeconds(), (to < now ? to : now).ToSeconds()) / 3_600, distances.GetValueOrDefault(row.Id), setup))
            .Where(vehicle => vehicle.HoursOnShift > 0 || vehicle.Orders > 0 || vehicle.RoadMinutes > 0)
            .ToList();

        return Answer.Ok(new Api.FleetReport(
            fleetId,
            day,
            Totals(sums.Where(sum => sum.Kind == OrderKind.Ride)),
            Totals(sums.Where(sum => sum.Kind == OrderKind.Delivery)),
            vehicles.Sum(vehicle => vehicle.EmptyKm),
            vehicles.Sum(vehicle => vehicle.LoadedKm),
            vehicles.Sum(vehicle => vehicle.RoadMinutes),
            Spread.Of(vehicles.Select(vehicle => vehicle.OrdersPerHour).OfType<double>()),
            vehicles));
    }

    private static Api.VehicleReport ReportOf(string id, Api.OrderTotals totals, double hours, VehicleDayRow? distance, FleetSetup setup)
    {
        var (empty, loaded) = (distance?.EmptyMeters ?? 0, distance?.LoadedMeters ?? 0);
        double? ordersPerHour = hours >= LeastHoursForARate ? totals.Completed / hours : null;
        return new(id, totals.Completed, hours, ordersPerHour, totals.MeanWaitSeconds, totals.LastDropoffAt, empty / 1000, loaded / 1000, (empty + loaded) / setup.Settings.SpeedMetersPerSecond / 60);
    }

    private static Api.OrderTotals Totals(IEnumerable<Sum> sums)
    {
        var byStatus = sums.ToLookup(sum => sum.Status);
        int Count(OrderStatus status) => byStatus[status].Sum(sum => sum.Count);
        var (done, completed) = (byStatus[OrderStatus.Completed], Count(OrderStatus.Completed));
        return new(
            completed,
            Count(OrderStatus.Unserved),
            Count(OrderStatus.Cancelled),
            completed == 0 ? null : done.Sum(sum => sum.WaitSeconds) / completed,
            done.Max(sum => sum.LongestWaitSeconds),
            done.Sum(sum => sum.Late),
            done.Max(sum => sum.LastEndedAt));
    }

    private sealed record Sum(string? Vehicle, OrderKind Kind, OrderStatus Status, int Count, double? WaitSeconds, double? LongestWaitSeconds, int Late, DateTimeOffset? LastEndedAt);
}
