using Microsoft.EntityFrameworkCore;
using Wayfare.Data;
using Wayfare.Dispatch.Domain;
using Wayfare.Dispatch.Engine.Travel;
using Wayfare.Dispatch.Files;
using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Fleets;

/// <summary>Creates, changes and shows fleets.</summary>
internal sealed class FleetService(ServiceDatabase<DispatchDb> database, FleetWriter writer, StreetCache streets)
{
    public Task<Outcome<Api.Fleet>> CreateAsync(Operation operation, Api.CreateFleet request)
    {
        Check.Id(request.Id, "id");
        var setup = new FleetSetup().With(request);
        return database.WriteAsync<Api.Fleet>(operation, async unitOfWork =>
        {
            var insertedRows = await unitOfWork.Session.ExecuteAsync(
                "INSERT INTO fleets (id, version, setup) VALUES ($1, 0, $2) ON CONFLICT DO NOTHING",
                request.Id,
                StoredFleet.Write(setup)
            );
            if (insertedRows == 0)
                return Refusal.Conflict(
                    "fleet-exists",
                    $"There is already a fleet \"{request.Id}\". Change it with PATCH."
                );

            return setup.ToContract(request.Id);
        });
    }

    public Task<Outcome<Api.Fleet>> ChangeAsync(Operation operation, string id, Api.FleetOptions options) =>
        writer.WriteAsync(operation, id, context =>
            Configure(context, context.Fleet.Setup.With(options), context.Fleet.Streets)
        );

    public async Task<Outcome<Api.Fleet>> LoadStreetsAsync(Operation operation, string id, byte[] extract)
    {
        if (await FleetStore.FindSetupAsync(database.DataSource, id) is null)
            return Refusal.NotFound("fleet", id);

        // Parsing takes seconds, so it happens before the writer is asked.
        var map = StreetFile.Read("body", extract);
        var mapBytes = map.ToBytes();
        var streetsId = Guid.NewGuid();
        return await writer.WriteAsync(operation, id, context =>
        {
            context.Batch.Defer(
                Sql.Statement(
                    """
                    INSERT INTO streets (fleet, map) VALUES ($1, $2)
                    ON CONFLICT (fleet) DO UPDATE SET map = excluded.map
                    """,
                    id,
                    mapBytes
                )
            );
            var setup = context.Fleet.Setup with { StreetsId = streetsId };
            return Configure(context, setup, streets.Keep(id, streetsId, map));
        });
    }

    /// <summary>
    /// The fleet's timer: opens scheduled orders, ends lapsed offers, and runs the rounds that are due.
    /// </summary>
    public Task AdvanceAsync(Operation operation, string id) => writer.WriteAsync(operation, id, context =>
        {
            context.SaveChanges();
            return Outcome.Done;
        });

    public async Task<Outcome<Api.Fleet>> GetAsync(string id)
    {
        var setup = await FleetStore.FindSetupAsync(database.DataSource, id);
        return setup is null ? Refusal.NotFound("fleet", id) : setup.ToContract(id);
    }

    public async Task<Outcome<Api.Page<Api.Fleet>>> ListAsync(ListRequest list)
    {
        await using var db = database.CreateReadContext();
        var rows = await db
            .Fleets.Where(row => row.Id.CompareTo(list.After) > 0)
            .OrderBy(row => row.Id)
            .Take(list.Limit + 1)
            .ToListAsync();
        return list.PageOf(rows, row => row.Id, row => StoredFleet.Read(row.Setup).ToContract(row.Id));
    }

    private static Outcome<Api.Fleet> Configure(FleetContext context, FleetSetup setup, StreetTimes? times)
    {
        var fleet = context.Fleet;
        fleet.Configure(setup, times);
        context.Batch.Defer(
            Sql.Statement("UPDATE fleets SET setup = $2 WHERE id = $1", fleet.Id, StoredFleet.Write(setup))
        );
        context.SaveChanges();
        return setup.ToContract(fleet.Id);
    }
}
