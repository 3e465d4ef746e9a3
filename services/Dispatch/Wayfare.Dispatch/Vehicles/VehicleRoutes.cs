using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Vehicles;

internal static class VehicleRoutes
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var fleet = v1.MapGroup("/fleets/{id}").WithTags("Vehicles");
        fleet.MapPost("/vehicles", (string id, Posted<Api.AddVehicle> request, VehicleDesk desk) => desk.AddAsync(request.Operation, id, request.Body))
            .WithSummary("Add a vehicle").Produces<Api.Vehicle>(201);
        fleet.MapGet("/vehicles", (string id, ListRequest list, VehicleDesk desk) => desk.ListAsync(id, list))
            .WithSummary("List a fleet's vehicles, with their positions").Produces<Api.Page<Api.Vehicle>>();
        fleet.MapGet("/vehicles/{vehicleId}", (string id, string vehicleId, Caller caller, VehicleDesk desk) => desk.GetAsync(caller, id, vehicleId))
            .Allow(Role.Driver).WithSummary("Get a vehicle and its orders").Produces<Api.Vehicle>();
        fleet.MapPatch("/vehicles/{vehicleId}", (string id, string vehicleId, Posted<Api.VehicleOptions> request, VehicleDesk desk) => desk.ChangeAsync(request.Operation, id, vehicleId, request.Body))
            .Allow(Role.Driver).WithSummary("Change a vehicle's duty, shifts, breaks or equipment").Produces<Api.Vehicle>();
        fleet.MapPost("/positions", (string id, Posted<Api.ReportPositions> request, VehicleDesk desk) => desk.ReportAsync(request.Operation, id, request.Body))
            .Allow(Role.Driver).WithSummary("Report where vehicles are").Produces<Api.PositionsReported>();
    }
}
