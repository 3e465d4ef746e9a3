using Microsoft.EntityFrameworkCore;
using Wayfare.Dispatch.Domain;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Orders;

/// <summary>The query of the order list.</summary>
/// <param name="Status">
/// One or more statuses, with commas between; <c>live</c> stands for all that have not ended.
/// </param>
internal sealed record OrderFilter(string? Fleet, string? Status, string? Kind, string? Vehicle, string? BookingId);

/// <summary>Shows stored orders.</summary>
internal sealed class OrderQueries(ServiceDatabase<DispatchDb> database)
{
    public async Task<Outcome<Api.Order>> GetAsync(Caller caller, string id)
    {
        await using var db = database.CreateReadContext();
        var row = await db.Orders.FirstOrDefaultAsync(row => row.Id == id);
        if (row is null || !(caller.Drives(row.Fleet, row.Vehicle ?? row.BookedVehicle) || caller.Sees(row.Owner)))
            return Refusal.NotFound("order", id);

        return row.ToOrder().ToContract();
    }

    public Task<Outcome<Api.Page<Api.Order>>> ListAsync(ListRequest list, OrderFilter filter) =>
        database.ListAsync(list, db => Filter(db.Orders, list.Caller, filter), row => row.ToOrder().ToContract());

    /// <summary>A driver sees what its vehicle has, has completed, or is booked for.</summary>
    private static IQueryable<OrderRow> Filter(IQueryable<OrderRow> rows, Caller caller, OrderFilter filter)
    {
        if (caller.Role != Role.Driver)
            return Filter(rows, filter);

        var vehicle = caller.Vehicle ?? "";
        var own = rows.Where(row =>
            row.Fleet == caller.Fleet && (row.Vehicle == vehicle || row.BookedVehicle == vehicle)
        );
        return Filter(own, filter.Vehicle == vehicle ? filter with { Vehicle = null } : filter);
    }

    private static IQueryable<OrderRow> Filter(IQueryable<OrderRow> rows, OrderFilter filter)
    {
        if (filter.Status == "live")
        {
            rows = rows.Where(row => row.EndedAt == null);
        }
        else if (filter.Status is not null)
        {
            var statuses = filter.Status.Split(',').Select(word => Named<OrderStatus>(word, "status")).ToList();
            rows = rows.Where(row => statuses.Contains(row.Status));
        }

        if (filter.Kind is not null)
        {
            var kind = Named<OrderKind>(filter.Kind, "kind");
            rows = rows.Where(row => row.Kind == kind);
        }

        return rows.Where(row => filter.Fleet == null || row.Fleet == filter.Fleet)
            .Where(row => filter.Vehicle == null || row.Vehicle == filter.Vehicle)
            .Where(row => filter.BookingId == null || row.BookingId == filter.BookingId);
    }

    private static T Named<T>(string word, string field)
        where T : struct, Enum
    {
        var members = Enum.GetValues<T>().ToDictionary(member => member.ToWord());
        Check.That(
            members.TryGetValue(word, out var named),
            field,
            $"must be one of {string.Join(", ", members.Keys)}."
        );
        return named;
    }
}
