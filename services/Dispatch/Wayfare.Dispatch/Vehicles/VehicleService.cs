using Wayfare.Dispatch.Domain;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Vehicles;

/// <summary>Adds, changes, moves and shows vehicles.</summary>
internal sealed class VehicleService(FleetWriter writer)
{
    private static readonly Refusal NotYours = Refusal.Forbidden("A driver's key acts only for its own vehicle.");

    public Task<Outcome<Api.Vehicle>> AddAsync(Operation operation, string fleetId, Api.AddVehicle request)
    {
        Check.Id(request.Id, "id");
        Check.Position(request.Position, "position");
        var profile = VehicleViews.With(new VehicleProfile(request.Id), request);
        return writer.WriteAsync<Api.Vehicle>(operation, fleetId, context =>
        {
            var engine = context.Fleet.Engine;
            if (engine.Vehicles.ContainsKey(request.Id))
                return Refusal.Conflict(
                    "vehicle-exists",
                    $"The fleet already has a vehicle \"{request.Id}\". Change it with PATCH."
                );

            if (engine.Vehicles.Count >= DispatchLimits.VehiclesPerFleet)
                return Refusal.Conflict(
                    "fleet-full",
                    $"A fleet has at most {DispatchLimits.VehiclesPerFleet} vehicles."
                );

            var vehicle = engine.AddVehicle(profile, request.Position.ToPoint(), context.Fleet.Now);
            context.SaveChanges();
            return VehicleViews.Of(context.Fleet, vehicle);
        });
    }

    public async Task<Outcome<Api.Vehicle>> ChangeAsync(
        Operation operation,
        string fleetId,
        string id,
        Api.VehicleOptions options
    )
    {
        if (!MayActFor(operation.Caller, fleetId, id))
            return NotYours;

        var otherOptions = options with { OnDuty = null, Breaks = null };
        if (!operation.Caller.IsOperator && otherOptions != new Api.VehicleOptions())
            return Refusal.Forbidden("A driver may change only onDuty and breaks.");

        return await writer.WriteAsync<Api.Vehicle>(operation, fleetId, context =>
        {
            var engine = context.Fleet.Engine;
            if (!engine.Vehicles.TryGetValue(id, out var vehicle))
                return Refusal.NotFound("vehicle", id);

            engine.ChangeVehicle(vehicle, VehicleViews.With(vehicle.Profile, options), context.Fleet.Now);
            context.SaveChanges();
            return VehicleViews.Of(context.Fleet, vehicle);
        });
    }

    public async Task<Outcome<Api.PositionsReported>> ReportPositionsAsync(
        Operation operation,
        string fleetId,
        Api.ReportPositions request
    )
    {
        Check.Count(request.Positions, "positions", 1, DispatchLimits.PositionsPerRequest);
        foreach (var (index, report) in request.Positions.Index())
        {
            // Testing first saves building a field's name for every position.
            if (!report.Position.ToPoint().IsOnEarth)
                Check.Position(report.Position, $"positions[{index}].position");
        }

        if (!request.Positions.All(report => MayActFor(operation.Caller, fleetId, report.Vehicle)))
            return NotYours;

        return await writer.WriteAsync<Api.PositionsReported>(operation, fleetId, context =>
        {
            var engine = context.Fleet.Engine;
            var unknown = request.Positions.FirstOrDefault(report => !engine.Vehicles.ContainsKey(report.Vehicle));
            if (unknown is not null)
                return Refusal.NotFound("vehicle", unknown.Vehicle);

            var now = context.Fleet.Now;
            var ignored = new List<Api.IgnoredPosition>();
            foreach (var (index, report) in request.Positions.Index())
            {
                var fix = new Fix(report.Position.ToPoint(), report.At?.ToSeconds() ?? now);
                var verdict = engine.ReportFix(engine.Vehicles[report.Vehicle], fix, now);
                if (verdict != FixVerdict.Believed)
                    ignored.Add(new(index, report.Vehicle, verdict.ToWord()));
            }

            context.SaveChanges();
            return new Api.PositionsReported(request.Positions.Count - ignored.Count)
            {
                Ignored = ignored.Count,
                Reasons = ignored.Count > 0 ? ignored : null,
            };
        });
    }

    public async Task<Outcome<Api.Vehicle>> GetAsync(Caller caller, string fleetId, string id)
    {
        if (!MayActFor(caller, fleetId, id))
            return NotYours;

        return await writer.ReadAsync<Api.Vehicle>(fleetId, fleet =>
            fleet.Engine.Vehicles.TryGetValue(id, out var vehicle)
                ? VehicleViews.Of(fleet, vehicle)
                : Refusal.NotFound("vehicle", id)
        );
    }

    public Task<Outcome<Api.Page<Api.Vehicle>>> ListAsync(string fleetId, ListRequest list) =>
        writer.ReadAsync<Api.Page<Api.Vehicle>>(fleetId, fleet =>
        {
            var page = list.PageOf(fleet.Engine.Vehicles.Values, vehicle => vehicle.Profile.Id);
            return new Api.Page<Api.Vehicle>(
                [.. page.Items.Select(vehicle => VehicleViews.Of(fleet, vehicle))],
                page.Next
            );
        });

    private static bool MayActFor(Caller caller, string fleetId, string id) =>
        caller.IsOperator || caller.Drives(fleetId, id);
}
