using Wayfare.Dispatch.Domain;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Orders;

/// <summary>What drivers and sellers do to an order after it is placed.</summary>
internal sealed class OrderService(OrderWriter writer)
{
    private static readonly Reason CancelledOnRequest = new("cancelled", "The order was cancelled on request.");

    /// <param name="namedVehicle">The vehicle that the request says it acts for, if it names one.</param>
    public Task<Outcome<Api.Order>> ActAsync(
        Operation operation,
        string id,
        DriverAction action,
        string? namedVehicle
    ) => writer.WriteAsync(operation, id, (context, order) =>
        {
            if (OrderRefusals.CheckHolder(operation.Caller, order, namedVehicle) is { } notTheirs)
                return notTheirs;
            if (action == DriverAction.NoShow && CheckNoShow(context, order) is { } tooSoon)
                return tooSoon;

            var vehicle = order.State.Vehicle;
            if (action.TryApply(context.Fleet.Engine, order.Engine, context.Fleet.Now))
                return OrderWriter.Save(context, order, action.Name, vehicle);

            // An order in the right status is refused only when its offer has run out and the timer has not yet fired.
            return order.State.Status.ToWord() == action.NeededStatus
                ? Refusal.Conflict("offer-lapsed", "The offer has lapsed.")
                : OrderRefusals.WrongStatus(order, action.NeededStatus);
        });

    public Task<Outcome<Api.Order>> CancelAsync(Operation operation, string id) =>
        writer.WriteAsync(operation, id, (context, order) =>
        {
            if (!operation.Caller.Sees(order.Origin.Owner))
                return Refusal.NotFound("order", id);
            if (order.State.Status == OrderStatus.Cancelled)
                return order.ToContract();

            var vehicle = order.State.Vehicle;
            if (!context.Fleet.Engine.Cancel(order.Engine, CancelledOnRequest, context.Fleet.Now))
                return OrderRefusals.WrongStatus(order, OrderRefusals.NotPickedUp);
            return OrderWriter.Save(context, order, "cancel", vehicle);
        });

    public Task<Outcome<Api.Order>> RetimeAsync(Operation operation, string id, Api.RetimeOrder request) =>
        writer.WriteAsync(operation, id, (context, order) =>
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
                return OrderRefusals.WrongStatus(order, OrderRefusals.NotPickedUp);
            return OrderWriter.Save(
                context,
                order,
                "retime",
                order.State.Vehicle,
                $"Moved to {time:yyyy-MM-dd HH:mm zzz}."
            );
        });

    private static Refusal? CheckNoShow(FleetContext context, TrackedOrder order)
    {
        if (order.State.Status != OrderStatus.Assigned)
            return null;
        if (order.State.ArrivedAt is null)
            return Refusal.Conflict("not-arrived", "Report the arrival at the pickup first.");

        var isEarly = context.Fleet.Now < order.State.PickupAt && !context.Operation.Caller.IsOperator;
        return isEarly
            ? Refusal.Conflict("not-yet-due", "The pickup time has not come yet. Wait, or ask a dispatcher.")
            : null;
    }
}
