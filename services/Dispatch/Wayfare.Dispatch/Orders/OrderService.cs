using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Wayfare.Data;
using Wayfare.Dispatch.Domain;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Orders;

/// <summary>What drivers and sellers do to an order after it is placed.</summary>
internal sealed class OrderService(ServiceDatabase<DispatchDb> database, FleetWriter writer)
{
    private const string NotPickedUp = "not yet picked up";
    private static readonly Reason CancelledOnRequest = new("cancelled", "The order was cancelled on request.");

    /// <param name="namedVehicle">The vehicle that the request says it acts for, if it names one.</param>
    public Task<Outcome<Api.Order>> ActAsync(
        Operation operation,
        string id,
        DriverAction action,
        string? namedVehicle
    ) => WriteAsync(operation, id, (context, order) =>
        {
            var caller = operation.Caller;
            if (!caller.IsOperator && !MayAct(caller, order, namedVehicle))
                return Refusal.Forbidden("A driver's key acts only for its own vehicle's orders.");

            var vehicle = caller.IsOperator ? namedVehicle : caller.Vehicle;
            if (vehicle is not null && vehicle != order.State.Vehicle)
                return Refusal.Conflict(
                    "not-this-vehicle",
                    $"The vehicle \"{Check.Shorten(vehicle)}\" does not have this order, or no longer has it."
                );

            if (!action.TryApply(context.Fleet.Engine, order.Engine, context.Fleet.Now))
                return RefusalFor(order, action.NeededStatus);

            return Save(context, order);
        });

    public Task<Outcome<Api.Order>> CancelAsync(Operation operation, string id) =>
        WriteAsync(operation, id, (context, order) =>
        {
            if (!operation.Caller.Sees(order.Origin.Owner))
                return Refusal.NotFound("order", id);

            if (order.State.Status == OrderStatus.Cancelled)
                return order.ToContract();

            if (!context.Fleet.Engine.Cancel(order.Engine, CancelledOnRequest, context.Fleet.Now))
                return RefusalFor(order, NotPickedUp);

            return Save(context, order);
        });

    public Task<Outcome<Api.Order>> RetimeAsync(Operation operation, string id, Api.RetimeOrder request) =>
        WriteAsync(operation, id, (context, order) =>
        {
            if (!operation.Caller.Sees(order.Origin.Owner))
                return Refusal.NotFound("order", id);

            var time = request.ReadyAt ?? request.PickupAt;
            var hasBoth = request is { ReadyAt: not null, PickupAt: not null };
            Check.That(time is not null && !hasBoth, "body", "needs either pickupAt or readyAt.");
            OrderPlacementService.CheckTime(time, request.ReadyAt is null ? "pickupAt" : "readyAt", context.Batch.Now);
            if (order.Origin.BookingId is not null)
                return Refusal.Conflict("follows-booking", "This ride takes its time from a train booking.");

            if (!context.Fleet.Engine.Retime(order.Engine, time.Value.ToSeconds(), context.Fleet.Now))
                return RefusalFor(order, NotPickedUp);

            return Save(context, order);
        });

    /// <summary>
    /// A driver who has lost or declined an order may still ask, and is then told that another has it.
    /// </summary>
    private static bool MayAct(Caller driver, TrackedOrder order, string? namedVehicle)
    {
        if (driver.Vehicle is not { } vehicle || !driver.Drives(order.Origin.Fleet, namedVehicle ?? vehicle))
            return false;

        var state = order.State;
        return vehicle == state.Vehicle || vehicle == state.FormerVehicle || state.DeclinedBy.Contains(vehicle);
    }

    private static Api.Order Save(FleetContext context, TrackedOrder order)
    {
        context.SaveChanges(order.Id);
        return order.ToContract();
    }

    private static Refusal RefusalFor(TrackedOrder order, string neededStatus)
    {
        var status = JsonNamingPolicy.KebabCaseLower.ConvertName(order.State.Status.ToString());

        // An order in the right status is refused only when its offer has run out and the timer has not yet fired.
        return status == neededStatus
            ? Refusal.Conflict("offer-lapsed", "The offer has lapsed.")
            : new WrongStatus(status, $"The order is {status}, and this step needs it {neededStatus}.");
    }

    /// <summary>An order that has ended is no longer in memory.</summary>
    private static async ValueTask<TrackedOrder> LoadAsync(FleetContext context, string id)
    {
        if (context.Fleet.Find(id) is { } live)
            return live;

        var row = await context.Batch.Db.Orders.AsNoTracking().SingleAsync(row => row.Id == id);
        return row.ToOrder();
    }

    private async Task<Outcome<Api.Order>> WriteAsync(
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

    private sealed record WrongStatus(string OrderStatus, string Detail)
        : Refusal(RefusalKind.Conflict, "wrong-status", Detail);
}
