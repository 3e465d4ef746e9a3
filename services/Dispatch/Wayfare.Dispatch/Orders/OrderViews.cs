using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Orders;

/// <summary>An order as answers and events show it.</summary>
internal static class OrderViews
{
    /// <param name="earlier">The state at one of its events, in place of the present one.</param>
    public static Api.Order View(this HostedOrder order, OrderState? earlier = null)
    {
        var (origin, request, state) = (order.Origin, order.Engine.Request, earlier ?? order.State);
        return new()
        {
            Id = request.Id,
            Version = state.Version,
            Status = state.Status.As<Api.OrderStatus>(),
            Owner = origin.Owner,
            Reference = origin.Reference,
            Fleet = origin.Fleet,
            Kind = request.Kind.As<Api.OrderKind>(),
            BookingId = origin.BookingId,
            Pickup = request.Pickup.ToPosition(),
            Dropoff = request.Dropoff.ToPosition(),
            Passengers = request.Kind == OrderKind.Ride ? request.Passengers : 0,
            Wheelchair = request.NeedsWheelchair,
            Priority = request.IsPriority,
            Restaurant = request.Restaurant,
            PlacedAt = state.PlacedAt.ToInstant(),
            PickupAt = state.PickupAt?.ToInstant(),
            ReadyAt = request.Kind == OrderKind.Delivery ? state.PickupAt?.ToInstant() : null,
            PromisedAt = request.PromisedAt?.ToInstant(),
            PickupEta = Estimate(state.PickupEta),
            DropoffAt = Estimate(state.DropoffEta),
            Vehicle = state.Vehicle,
            PlannedVehicle = state.PlannedVehicle,
            FormerVehicle = state.FormerVehicle,
            OfferExpiresAt = state.Status == OrderStatus.Offered ? state.OfferEndsAt.ToInstant() : null,
            Assignment = state is { Vehicle: not null, Choice.Reason: var why } ? new(why.Code, why.Text) : null,
            Reason = state.Reason is { } reason ? new(reason.Code, reason.Text) : null,
        };
    }

    public static void Publish(Work work, OrderEventKind kind, Api.Order order)
    {
        Action<Api.IEvent> publish = kind switch
        {
            OrderEventKind.Placed => work.Publish<Api.OrderPlaced>,
            OrderEventKind.Scheduled => work.Publish<Api.OrderScheduled>,
            OrderEventKind.Offered => work.Publish<Api.OrderOffered>,
            OrderEventKind.Assigned => work.Publish<Api.OrderAssigned>,
            OrderEventKind.Reopened => work.Publish<Api.OrderReopened>,
            OrderEventKind.PickedUp => work.Publish<Api.OrderPickedUp>,
            OrderEventKind.Completed => work.Publish<Api.OrderCompleted>,
            OrderEventKind.Cancelled => work.Publish<Api.OrderCancelled>,
            _ => work.Publish<Api.OrderUnserved>,
        };
        publish(new Api.OrderEvent(order, work.Now));
    }

    // Whole seconds, rounded up so that an estimate is never before the time asked for.
    private static DateTimeOffset? Estimate(double? seconds) => seconds is { } known ? Math.Ceiling(known).ToInstant() : null;
}
