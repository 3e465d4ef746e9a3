using Microsoft.Extensions.Configuration;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Fleets;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Orders;

/// <summary>Places an order, from HTTP or from the broker.</summary>
internal sealed class OrderPlacing(FleetWriter writer, IConfiguration configuration)
{
    public Task<Answer> PlaceAsync(Operation operation, Api.PlaceOrder command)
    {
        CheckFields(command);
        return writer.ChangeAsync(operation, command.Fleet, async turn =>
        {
            var (work, fleet) = turn;
            CheckTime(command.PickupAt, "pickupAt", work.Now);
            CheckTime(command.ReadyAt, "readyAt", work.Now);
            if (fleet.Engine.Orders.Count >= DispatchLimits.LiveOrdersPerFleet)
                return Problem.Of(429, "fleet-full", $"The fleet has its limit of {DispatchLimits.LiveOrdersPerFleet} orders that have not ended.");

            var origin = new OrderOrigin(fleet.Id, operation.Caller.Owner, command.Reference, command.BookingId, command.MinutesAfterArrival ?? fleet.Setup.MinutesAfterArrival, operation.Caller.IsOperator);
            var booking = command.BookingId is null ? null : await OrderLinks.BookingOfAsync(work, origin);
            var pickupAt = command.BookingId is null ? (command.ReadyAt ?? command.PickupAt)?.ToSeconds() ?? fleet.Now : OrderLinks.PickupTime(origin, booking);
            var order = new HostedOrder(origin, fleet.Engine.Place(RequestOf(command, RoutedId.New(fleet.Id, work.Now), fleet, pickupAt), pickupAt, fleet.Now));
            fleet.Add(order);
            if (booking is not null)
                OrderLinks.Apply(fleet, order, booking);
            else if (command.BookingId is not null)
                work.SetTimer(OrderLinks.TimeoutTimer, order.Id, work.Now + configuration.LinkTimeout());
            turn.Settle(order.Id);
            return Answer.Created($"/v1/orders/{order.Id}", order.View());
        });
    }

    public static void CheckTime(DateTimeOffset? time, string field, DateTimeOffset now) =>
        Check.That(!(time > now.AddDays(DispatchLimits.DaysAhead)), field, $"is more than {DispatchLimits.DaysAhead} days ahead.");

    private static void CheckFields(Api.PlaceOrder command)
    {
        Check.Id(command.Fleet, "fleet");
        Check.Position(command.Pickup, "pickup");
        Check.Position(command.Dropoff, "dropoff");
        Check.Text(command.Reference, "reference");
        Check.Text(command.Restaurant, "restaurant");
        Check.Range(command.Passengers, "passengers", 1, DispatchLimits.Seats);
        Check.Range(command.MinutesAfterArrival, "minutesAfterArrival", 0, 1_440);
        Check.That(command.PickupAt is null || command.ReadyAt is null || command.PickupAt == command.ReadyAt, "readyAt", "means the same as pickupAt. Give one of them.");
        Check.That(command.Kind == Api.OrderKind.Delivery || command.PromisedAt is null, "promisedAt", "is for deliveries.");
        if (command.BookingId is null)
            return;
        Check.Id(command.BookingId, "bookingId");
        Check.That((command.PickupAt ?? command.ReadyAt) is null, "bookingId", "gives the pickup its time, so leave out pickupAt and readyAt.");
        Check.That(command.Kind == Api.OrderKind.Ride, "bookingId", "is for rides.");
    }

    private static OrderRequest RequestOf(Api.PlaceOrder command, string id, HostedFleet fleet, double? pickupAt)
    {
        // Food that is ordered hours ahead is promised for soon after it is ready.
        var promiseSeconds = fleet.Setup.Settings.Delivery.PromiseSeconds;
        var promisedAt = command.PromisedAt?.ToSeconds() ?? Math.Max(fleet.Now + promiseSeconds, (pickupAt ?? 0) + (promiseSeconds / 2));
        return new(id, command.Kind.As<OrderKind>(), command.Pickup.ToPoint(), command.Dropoff.ToPoint())
        {
            Passengers = command.Passengers ?? 1,
            NeedsWheelchair = command.Wheelchair ?? false,
            IsPriority = command.Priority ?? false,
            Restaurant = command.Restaurant,
            PromisedAt = command.Kind == Api.OrderKind.Delivery ? promisedAt : null,
        };
    }
}
