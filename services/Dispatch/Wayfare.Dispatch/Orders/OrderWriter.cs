using Microsoft.EntityFrameworkCore;
using Wayfare.Data;
using Wayfare.Dispatch.Domain;
using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Orders;

/// <summary>Takes a step with an order to its fleet's writer, and records who took it.</summary>
internal sealed class OrderWriter(ServiceDatabase<DispatchDb> database, FleetWriter writer)
{
    /// <summary>Ends a step that the engine has taken.</summary>
    public static Api.Order Save(
        FleetContext context,
        TrackedOrder order,
        string step,
        string? vehicle,
        string? detail = null
    )
    {
        var caller = context.Operation.Caller;
        context.Fleet.Record(
            order,
            new(step, context.Batch.Now, caller.Owner, caller.Role.As<Api.KeyRole>(), vehicle, detail)
        );
        context.SaveChanges(order.Id);
        return order.ToContract();
    }

    public async Task<Outcome<Api.Order>> WriteAsync(
        Operation operation,
        string id,
        Func<FleetContext, TrackedOrder, Outcome<Api.Order>> decide
    )
    {
        var fleetIds = await database.DataSource.QueryAsync(
            "SELECT fleet FROM orders WHERE id = $1",
            row => row.GetString(0),
            id
        );
        if (fleetIds is not [var fleetId])
            return Refusal.NotFound("order", id);

        return await writer.WriteAsync<Api.Order>(operation, fleetId, async context =>
            decide(context, await LoadAsync(context, id))
        );
    }

    /// <summary>An order that has ended is no longer in memory.</summary>
    private static async ValueTask<TrackedOrder> LoadAsync(FleetContext context, string id)
    {
        if (context.Fleet.Find(id) is { } live)
            return live;

        var row = await context.Batch.Db.Orders.AsNoTracking().SingleAsync(row => row.Id == id);
        return row.ToOrder();
    }
}
