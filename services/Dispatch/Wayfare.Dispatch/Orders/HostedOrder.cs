using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Storage;

namespace Wayfare.Dispatch.Orders;

/// <summary>What the service knows of an order and the engine need not: who placed it, and the booking that it follows.</summary>
/// <param name="MayFollowAnyBooking">An operator's order may; a seller's follows only that seller's bookings.</param>
internal sealed record OrderOrigin(string Fleet, string Owner, string? Reference, string? BookingId, double MinutesAfterArrival, bool MayFollowAnyBooking);

internal sealed record HostedOrder(OrderOrigin Origin, Order Engine)
{
    public string Id => Engine.Request.Id;

    public OrderState State => Engine.State;

    /// <summary>For a completed ride, from the time asked for to the pickup. For a delivery, from placing to the door.</summary>
    public double? WaitSeconds => State.Status != OrderStatus.Completed ? null
        : Engine.Request.Kind == OrderKind.Delivery ? State.DropoffEta - State.PlacedAt
        : Math.Max(0, State.PickupEta!.Value - Math.Max(State.PlacedAt, State.PickupAt!.Value));

    public static HostedOrder Of(OrderRow row) => new(Stored.Read<OrderOrigin>(row.Origin), new Order(Stored.Read<OrderRequest>(row.Request), Stored.Read<OrderState>(row.State)));
}
