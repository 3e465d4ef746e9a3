using Wayfare.Dispatch.Engine.Fleets;

namespace Wayfare.Dispatch.Domain;

/// <summary>
/// What the service knows of an order and the engine need not: who placed it, and the booking that it follows.
/// </summary>
/// <param name="MayFollowAnyBooking">An operator's order may; a seller's follows only that seller's bookings.</param>
internal sealed record OrderOrigin(
    string Fleet,
    string Owner,
    string? Reference,
    string? BookingId,
    double MinutesAfterArrival,
    bool MayFollowAnyBooking
);

internal sealed record TrackedOrder(OrderOrigin Origin, Order Engine)
{
    public string Id => Engine.Request.Id;

    public OrderState State => Engine.State;

    public IReadOnlyList<Api.OrderStep> History { get; set; } = [];

    /// <summary>The vehicle whose driver may count on the order before having it.</summary>
    public string? BookedVehicle =>
        State.IsPinned || State.Status == OrderStatus.Scheduled ? State.PlannedVehicle : null;

    /// <summary>
    /// For a completed ride, from the time asked for to the pickup. For a delivery, from placing to the door.
    /// </summary>
    public double? WaitSeconds
    {
        get
        {
            if (State.Status != OrderStatus.Completed)
                return null;

            if (Engine.Request.Kind == OrderKind.Delivery)
                return State.DropoffEta - State.PlacedAt;

            var lastWait = State.PickupEta!.Value - Math.Max(State.PlacedAt, State.PickupAt!.Value);
            return Math.Max(0, lastWait) + (State.EarlierWaitSeconds ?? 0);
        }
    }
}
