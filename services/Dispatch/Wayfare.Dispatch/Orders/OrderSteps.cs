using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Fleets;
using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;
using Wayfare.Messaging;

namespace Wayfare.Dispatch.Orders;

/// <summary>What drivers and sellers do to an order after it is placed.</summary>
internal sealed class OrderSteps(Store<DispatchDb> store, FleetWriter writer)
{
    /// <param name="step">One of the engine's steps, such as <see cref="Fleet.Accept"/>.</param>
    /// <param name="needs">The status that the step needs, for the refusal.</param>
    public Task<Answer> DriveAsync(Posted<Api.DriverStep> request, string id, Func<Fleet, Order, double, bool> step, string needs) => WithOrderAsync(request.Operation, id, (turn, order) =>
    {
        var (caller, state, fleet) = (request.Operation.Caller, order.State, turn.Fleet);
        var vehicle = caller.IsOperator ? request.Body.Vehicle ?? state.Vehicle : caller.Vehicle;
        var hasBeenAsked = vehicle is not null && (vehicle == state.Vehicle || vehicle == state.FormerVehicle || state.DeclinedBy.Contains(vehicle));
        if (!caller.IsOperator && !(hasBeenAsked && caller.Drives(fleet.Id, request.Body.Vehicle ?? vehicle)))
            return Problem.Forbidden("A driver's key acts only for its own vehicle's orders.");
        if (vehicle != state.Vehicle)
            return Problem.Conflict("not-this-vehicle", $"The vehicle \"{Check.Shorten(vehicle!)}\" does not have this order, or no longer has it.");
        return step(fleet.Engine, order.Engine, fleet.Now) ? Settled(turn, order) : Refusal(order, needs);
    });

    public Task<Answer> CancelAsync(Operation operation, string id) => WithOrderAsync(operation, id, (turn, order) =>
    {
        if (!operation.Caller.Sees(order.Origin.Owner))
            return Problem.NotFound("order", id);
        if (order.State.Status == OrderStatus.Cancelled)
            return Answer.Ok(order.View());
        return turn.Fleet.Engine.Cancel(order.Engine, new("cancelled", "The order was cancelled on request."), turn.Fleet.Now) ? Settled(turn, order) : Refusal(order, "not yet picked up");
    });

    public Task<Answer> RetimeAsync(Operation operation, string id, Api.RetimeOrder request) => WithOrderAsync(operation, id, (turn, order) =>
    {
        if (!operation.Caller.Sees(order.Origin.Owner))
            return Problem.NotFound("order", id);
        var time = request.ReadyAt ?? request.PickupAt;
        Check.That(time is not null && (request.ReadyAt is null || request.PickupAt is null), "body", "needs either pickupAt or readyAt.");
        OrderPlacing.CheckTime(time, request.ReadyAt is null ? "pickupAt" : "readyAt", turn.Work.Now);
        if (order.Origin.BookingId is not null)
            return Problem.Conflict("follows-booking", "This ride takes its time from a train booking.");
        return turn.Fleet.Engine.Retime(order.Engine, time.Value.ToSeconds(), turn.Fleet.Now) ? Settled(turn, order) : Refusal(order, "not yet picked up");
    });

    private static Answer Settled(FleetTurn turn, HostedOrder order)
    {
        turn.Settle(order.Id);
        return Answer.Ok(order.View());
    }

    private static Answer Refusal(HostedOrder order, string needs)
    {
        var status = JsonNamingPolicy.KebabCaseLower.ConvertName(order.State.Status.ToString());
        return status == needs
            ? Problem.Conflict("offer-lapsed", "The offer has lapsed.")
            : Problem.Conflict("wrong-status", $"The order is {status}, and this step needs it {needs}.", new { orderStatus = status });
    }

    private async Task<Answer> WithOrderAsync(Operation operation, string id, Func<FleetTurn, HostedOrder, Answer> decide) =>
        await store.Database.QueryAsync("SELECT fleet FROM orders WHERE id = $1", row => row.GetString(0), id) is not [var fleetId]
            ? Problem.NotFound("order", id)
            : await writer.ChangeAsync(operation, fleetId, async turn =>
                decide(turn, turn.Fleet.Find(id) ?? HostedOrder.Of(await turn.Work.Db.Orders.AsNoTracking().SingleAsync(row => row.Id == id))));
}
