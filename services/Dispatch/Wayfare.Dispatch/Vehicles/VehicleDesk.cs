using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Fleets;
using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Vehicles;

/// <summary>Adds, changes, moves and shows vehicles.</summary>
internal sealed class VehicleDesk(FleetWriter writer, Writer<DispatchDb, HostedFleet> reader)
{
    private static Answer NotYours => Problem.Forbidden("A driver's key acts only for its own vehicle.");

    public Task<Answer> AddAsync(Operation operation, string fleetId, Api.AddVehicle request)
    {
        Check.Id(request.Id, "id");
        Check.Position(request.Position, "position");
        var profile = VehicleViews.With(new VehicleProfile(request.Id), request);
        return writer.ChangeAtOnceAsync(operation, fleetId, turn =>
        {
            var engine = turn.Fleet.Engine;
            if (engine.Vehicles.ContainsKey(request.Id))
                return Problem.Conflict("vehicle-exists", $"The fleet already has a vehicle \"{request.Id}\". Change it with PATCH.");
            if (engine.Vehicles.Count >= DispatchLimits.VehiclesPerFleet)
                return Problem.Conflict("fleet-full", $"A fleet has at most {DispatchLimits.VehiclesPerFleet} vehicles.");
            var vehicle = engine.AddVehicle(profile, request.Position.ToPoint(), turn.Fleet.Now);
            turn.Settle();
            return Answer.Created($"/v1/fleets/{Uri.EscapeDataString(fleetId)}/vehicles/{Uri.EscapeDataString(request.Id)}", VehicleViews.Of(turn.Fleet, vehicle));
        });
    }

    public Task<Answer> ChangeAsync(Operation operation, string fleetId, string id, Api.VehicleOptions options)
    {
        if (!MayActFor(operation.Caller, fleetId, id))
            return Task.FromResult(NotYours);
        if (!operation.Caller.IsOperator && options with { OnDuty = null, Breaks = null } != new Api.VehicleOptions())
            return Task.FromResult(Problem.Forbidden("A driver may change only onDuty and breaks."));
        return writer.ChangeAtOnceAsync(operation, fleetId, turn =>
        {
            if (!turn.Fleet.Engine.Vehicles.TryGetValue(id, out var vehicle))
                return Problem.NotFound("vehicle", id);
            turn.Fleet.Engine.ChangeVehicle(vehicle, VehicleViews.With(vehicle.Profile, options), turn.Fleet.Now);
            turn.Settle();
            return Answer.Ok(VehicleViews.Of(turn.Fleet, vehicle));
        });
    }

    public Task<Answer> ReportAsync(Operation operation, string fleetId, Api.ReportPositions request)
    {
        Check.Count(request.Positions, "positions", 1, DispatchLimits.PositionsPerRequest);
        foreach (var (index, report) in request.Positions.Index().Where(entry => !entry.Item.Position.ToPoint().IsOnEarth))
            Check.Position(report.Position, $"positions[{index}].position");
        if (!request.Positions.All(report => MayActFor(operation.Caller, fleetId, report.Vehicle)))
            return Task.FromResult(NotYours);

        return writer.ChangeAtOnceAsync(operation, fleetId, turn =>
        {
            var engine = turn.Fleet.Engine;
            if (request.Positions.FirstOrDefault(report => !engine.Vehicles.ContainsKey(report.Vehicle)) is { } unknown)
                return Problem.NotFound("vehicle", unknown.Vehicle);
            foreach (var report in request.Positions)
                engine.ReportPosition(engine.Vehicles[report.Vehicle], report.Position.ToPoint(), turn.Fleet.Now);
            turn.Settle();
            return Answer.Ok(new Api.PositionsReported(request.Positions.Count));
        });
    }

    public Task<Answer> GetAsync(Caller caller, string fleetId, string id) => !MayActFor(caller, fleetId, id)
        ? Task.FromResult(NotYours)
        : ReadAsync(fleetId, fleet => fleet.Engine.Vehicles.TryGetValue(id, out var vehicle) ? Answer.Ok(VehicleViews.Of(fleet, vehicle)) : Problem.NotFound("vehicle", id));

    public Task<Answer> ListAsync(string fleetId, ListRequest list) => ReadAsync(fleetId, fleet =>
    {
        var page = list.PageOf(fleet.Engine.Vehicles.Values, vehicle => vehicle.Profile.Id);
        return Answer.Ok(new Api.Page<Api.Vehicle>([.. page.Items.Select(vehicle => VehicleViews.Of(fleet, vehicle))], page.Next));
    });

    private static bool MayActFor(Caller caller, string fleetId, string id) => caller.IsOperator || caller.Drives(fleetId, id);

    private Task<Answer> ReadAsync(string fleetId, Func<HostedFleet, Answer> read) => reader.ReadAsync([fleetId], async work =>
    {
        var fleet = await work.FindAsync(fleetId);
        fleet?.SetClock(work.Now);
        return fleet is null ? Problem.NotFound("fleet", fleetId) : read(fleet);
    });
}
