using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;

namespace Wayfare.Dispatch.Vehicles;

internal static class VehicleEndpoints
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var fleet = v1.MapGroup("/fleets/{id}").WithTags("Vehicles");
        fleet.MapPost("/vehicles", AddAsync).WithSummary("Add a vehicle").Produces<Api.Vehicle>(201);
        fleet
            .MapGet("/vehicles", ListAsync)
            .WithSummary("List a fleet's vehicles, with their positions")
            .Produces<Api.Page<Api.Vehicle>>();
        fleet
            .MapGet("/vehicles/{vehicleId}", GetAsync)
            .Allow(Role.Driver)
            .WithSummary("Get a vehicle and its orders")
            .Produces<Api.Vehicle>();
        fleet
            .MapPatch("/vehicles/{vehicleId}", ChangeAsync)
            .Allow(Role.Driver)
            .WithSummary("Change a vehicle's duty, shifts, breaks or equipment")
            .Produces<Api.Vehicle>();
        fleet
            .MapPost("/positions", ReportPositionsAsync)
            .Allow(Role.Driver)
            .WithSummary("Report where vehicles are")
            .Produces<Api.PositionsReported>();
    }

    private static Task<ApiResponse> AddAsync(
        string id,
        JsonRequest<Api.AddVehicle> request,
        VehicleService vehicles
    ) =>
        request.CreatedAsync(
            operation => vehicles.AddAsync(operation, id, request.Body),
            vehicle => $"/v1/fleets/{Uri.EscapeDataString(id)}/vehicles/{Uri.EscapeDataString(vehicle.Id)}"
        );

    private static Task<ApiResponse> ListAsync(string id, ListRequest list, VehicleService vehicles) =>
        ApiResponse.ForAsync(vehicles.ListAsync(id, list));

    private static Task<ApiResponse> GetAsync(string id, string vehicleId, Caller caller, VehicleService vehicles) =>
        ApiResponse.ForAsync(vehicles.GetAsync(caller, id, vehicleId));

    private static Task<ApiResponse> ChangeAsync(
        string id,
        string vehicleId,
        JsonRequest<Api.VehicleOptions> request,
        VehicleService vehicles
    ) => request.OkAsync(operation => vehicles.ChangeAsync(operation, id, vehicleId, request.Body));

    private static Task<ApiResponse> ReportPositionsAsync(
        string id,
        JsonRequest<Api.ReportPositions> request,
        VehicleService vehicles
    ) => request.OkAsync(operation => vehicles.ReportPositionsAsync(operation, id, request.Body));
}
