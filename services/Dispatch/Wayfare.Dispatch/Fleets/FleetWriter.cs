using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Fleets;

/// <summary>One request's hold on a fleet, inside the writer's batch.</summary>
internal readonly record struct FleetTurn(Turn<DispatchDb, HostedFleet> Work, HostedFleet Fleet)
{
    /// <summary>Ends a change: the engine matches, events are published, and the fleet will be stored.</summary>
    /// <param name="orderId">The order that the request was about, if any.</param>
    public void Settle(string? orderId = null)
    {
        Fleet.Settle(Work, orderId);
        Work.MarkChanged(Fleet.Id);
    }
}

/// <summary>The one door to a fleet's state.</summary>
internal sealed class FleetWriter(Writer<DispatchDb, HostedFleet> writer)
{
    /// <param name="decide">It refuses before it changes anything, and calls <see cref="FleetTurn.Settle"/> after it has.</param>
    public Task<Answer> ChangeAsync(Operation operation, string fleetId, Func<FleetTurn, ValueTask<Answer>> decide) => writer.WriteAsync(operation, [fleetId], async work =>
    {
        if (await work.FindAsync(fleetId) is not { } fleet)
            return Problem.NotFound("fleet", fleetId);
        fleet.SetClock(work.Now);
        return await decide(new FleetTurn(work, fleet));
    });

    /// <inheritdoc cref="ChangeAsync"/>
    public Task<Answer> ChangeAtOnceAsync(Operation operation, string fleetId, Func<FleetTurn, Answer> decide) => ChangeAsync(operation, fleetId, turn => ValueTask.FromResult(decide(turn)));

    /// <summary>The fleet's timer: opens scheduled orders, ends lapsed offers, and runs the rounds that are due.</summary>
    public Task AdvanceAsync(Operation operation, string fleetId) => ChangeAtOnceAsync(operation, fleetId, turn =>
    {
        turn.Settle();
        return Answer.Done;
    });
}
