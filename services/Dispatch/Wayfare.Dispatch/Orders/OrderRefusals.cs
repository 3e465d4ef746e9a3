using Wayfare.Dispatch.Domain;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Orders;

/// <summary>Why a step with an order is refused. A check gives null if it has nothing against the step.</summary>
internal static class OrderRefusals
{
    public const string NotPickedUp = "not yet picked up";

    public static Refusal OnlyOperatorsChoose { get; } =
        Refusal.Forbidden("Only an operator's key may choose the vehicle.");

    public static Refusal WrongStatus(TrackedOrder order, string neededStatus)
    {
        var status = order.State.Status.ToWord();
        return new WrongStatusRefusal(status, $"The order is {status}, and this step needs it {neededStatus}.");
    }

    /// <summary>
    /// Checks that a driver's key, or an operator who names a vehicle, acts for the vehicle that has the order.
    /// </summary>
    public static Refusal? CheckHolder(Caller caller, TrackedOrder order, string? namedVehicle = null)
    {
        if (!caller.IsOperator && !MayAct(caller, order, namedVehicle))
            return Refusal.Forbidden("A driver's key acts only for its own vehicle's orders.");

        var vehicle = caller.IsOperator ? namedVehicle : caller.Vehicle;
        if (vehicle is null || vehicle == order.State.Vehicle)
            return null;
        return Refusal.Conflict(
            "not-this-vehicle",
            $"The vehicle \"{Check.Shorten(vehicle)}\" does not have this order, or no longer has it."
        );
    }

    /// <summary>Checks a vehicle that a person has chosen. Hours and distance are that person's to judge.</summary>
    /// <param name="isDue">Whether the vehicle would have to go now.</param>
    public static Refusal? CheckChoice(LiveFleet fleet, string vehicleId, OrderRequest request, bool isDue)
    {
        if (!fleet.Engine.Vehicles.TryGetValue(vehicleId, out var vehicle))
            return Refusal.NotFound("vehicle", vehicleId);
        if (CheckFit(vehicle.Profile, request) is { } unsuitable)
            return unsuitable;
        return isDue && !vehicle.Profile.IsOnDuty
            ? Refusal.Conflict("vehicle-off-duty", $"{vehicleId} is off duty. Put it on duty first.")
            : null;
    }

    public static Refusal? CheckFit(VehicleProfile vehicle, OrderRequest request)
    {
        var lack = request.Kind switch
        {
            OrderKind.Delivery when vehicle.Capacity == 0 => "carries no deliveries",
            OrderKind.Ride when vehicle.Seats < request.Passengers =>
                $"seats {vehicle.Seats}, and {request.Passengers} travel",
            OrderKind.Ride when request.NeedsWheelchair && !vehicle.TakesWheelchair => "takes no wheelchair",
            _ => null,
        };
        return lack is null ? null : Refusal.Conflict("vehicle-unsuitable", $"{vehicle.Id} {lack}.");
    }

    /// <summary>
    /// A driver who has lost or declined an order, or is only booked for it, may ask, and is then told so.
    /// </summary>
    private static bool MayAct(Caller driver, TrackedOrder order, string? namedVehicle)
    {
        if (driver.Vehicle is not { } vehicle || !driver.Drives(order.Origin.Fleet, namedVehicle ?? vehicle))
            return false;

        var state = order.State;
        return vehicle == state.Vehicle
            || vehicle == state.FormerVehicle
            || vehicle == order.BookedVehicle
            || state.DeclinedBy.Contains(vehicle);
    }

    private sealed record WrongStatusRefusal(string OrderStatus, string Detail)
        : Refusal(RefusalKind.Conflict, "wrong-status", Detail);
}
