using Wayfare.Dispatch.Domain;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Storage;

/// <summary>The one way to a fleet's state in memory.</summary>
internal sealed class FleetWriter(BatchWriter<DispatchDb, LiveFleet> writer)
{
    /// <summary>Queues a change to one fleet.</summary>
    /// <param name="decide">
    /// It refuses before it changes anything, and calls <see cref="FleetContext.SaveChanges"/> after it has.
    /// </param>
    public Task<Outcome<T>> WriteAsync<T>(
        Operation operation,
        string fleetId,
        Func<FleetContext, ValueTask<Outcome<T>>> decide
    ) => writer.WriteAsync<T>(operation, [fleetId], async batch =>
        {
            if (await FindAsync(batch, fleetId) is not { } fleet)
                return Refusal.NotFound("fleet", fleetId);

            return await decide(new FleetContext(batch, operation, fleet));
        });

    /// <summary>Queues a change that needs no further query.</summary>
    public Task<Outcome<T>> WriteAsync<T>(Operation operation, string fleetId, Func<FleetContext, Outcome<T>> decide) =>
        WriteAsync(operation, fleetId, context => ValueTask.FromResult(decide(context)));

    public Task<Outcome<T>> ReadAsync<T>(string fleetId, Func<LiveFleet, Outcome<T>> read) =>
        writer.ReadAsync<T>([fleetId], async batch =>
            await FindAsync(batch, fleetId) is { } fleet ? read(fleet) : Refusal.NotFound("fleet", fleetId)
        );

    private static async ValueTask<LiveFleet?> FindAsync(WriteBatch<DispatchDb, LiveFleet> batch, string fleetId)
    {
        var fleet = await batch.FindAsync(fleetId);
        fleet?.SetClock(batch.Now);
        return fleet;
    }
}
