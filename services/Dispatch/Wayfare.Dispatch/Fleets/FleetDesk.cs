using Microsoft.EntityFrameworkCore;
using Wayfare.Dispatch.Files;
using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;
using Wayfare.Messaging;

namespace Wayfare.Dispatch.Fleets;

/// <summary>Creates, changes and shows fleets.</summary>
internal sealed class FleetDesk(Store<DispatchDb> store, FleetWriter writer, FleetStreets streets)
{
    public Task<Answer> CreateAsync(Operation operation, Api.CreateFleet request)
    {
        Check.Id(request.Id, "id");
        var setup = new FleetSetup().With(request);
        return store.WriteAsync(operation, async work =>
            await work.Connection.ExecuteAsync("INSERT INTO fleets (id, version, setup) VALUES ($1, 0, $2) ON CONFLICT DO NOTHING", request.Id, Stored.Write(setup)) == 1
                ? Answer.Created($"/v1/fleets/{Uri.EscapeDataString(request.Id)}", setup.View(request.Id))
                : Problem.Conflict("fleet-exists", $"There is already a fleet \"{request.Id}\". Change it with PATCH."));
    }

    public Task<Answer> ChangeAsync(Operation operation, string id, Api.FleetOptions options) => writer.ChangeAtOnceAsync(operation, id, turn =>
    {
        turn.Fleet.Configure(turn.Fleet.Setup.With(options), turn.Fleet.Streets);
        return Saved(turn);
    });

    public async Task<Answer> LoadStreetsAsync(Operation operation, string id, byte[] extract)
    {
        if (await FindAsync(id) is null)
            return Problem.NotFound("fleet", id);

        // Parsing takes seconds, so it happens before the writer is asked.
        var map = StreetFile.Read("body", extract);
        var (stored, streetsId) = (map.ToBytes(), Guid.NewGuid());
        return await writer.ChangeAtOnceAsync(operation, id, turn =>
        {
            turn.Work.Defer(Sql.Statement("INSERT INTO streets (fleet, map) VALUES ($1, $2) ON CONFLICT (fleet) DO UPDATE SET map = excluded.map", id, stored));
            turn.Fleet.Configure(turn.Fleet.Setup with { StreetsId = streetsId }, streets.Keep(id, streetsId, map));
            return Saved(turn);
        });
    }

    public async Task<Answer> GetAsync(string id) => await FindAsync(id) is { } setup ? Answer.Ok(setup.View(id)) : Problem.NotFound("fleet", id);

    public async Task<Answer> ListAsync(ListRequest list)
    {
        await using var db = store.Read();
        var rows = await db.Fleets.Where(row => row.Id.CompareTo(list.After) > 0).OrderBy(row => row.Id).Take(list.Limit + 1).ToListAsync();
        return Answer.Ok(list.PageOf(rows, row => row.Id, row => Stored.Read<FleetSetup>(row.Setup).View(row.Id)));
    }

    public async Task<FleetSetup?> FindAsync(string id) =>
        (await store.Database.QueryAsync("SELECT setup FROM fleets WHERE id = $1", row => Stored.Read<FleetSetup>(row.GetString(0)), id)).FirstOrDefault();

    private static Answer Saved(FleetTurn turn)
    {
        turn.Work.Defer(Sql.Statement("UPDATE fleets SET setup = $2 WHERE id = $1", turn.Fleet.Id, Stored.Write(turn.Fleet.Setup)));
        turn.Settle();
        return Answer.Ok(turn.Fleet.Setup.View(turn.Fleet.Id));
    }
}
