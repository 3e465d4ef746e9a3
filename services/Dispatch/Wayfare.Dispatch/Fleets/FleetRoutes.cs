using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Dispatch.Reports;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Fleets;

internal static class FleetRoutes
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var fleets = v1.MapGroup("/fleets").WithTags("Fleets");
        fleets.MapPost("", (Posted<Api.CreateFleet> request, FleetDesk desk) => desk.CreateAsync(request.Operation, request.Body))
            .WithSummary("Create a fleet").Produces<Api.Fleet>(201);
        fleets.MapGet("", (ListRequest list, FleetDesk desk) => desk.ListAsync(list))
            .Allow(Role.Seller).WithSummary("List fleets").Produces<Api.Page<Api.Fleet>>();
        fleets.MapGet("/{id}", (string id, FleetDesk desk) => desk.GetAsync(id))
            .Allow(Role.Seller).WithSummary("Get a fleet").Produces<Api.Fleet>();
        fleets.MapPatch("/{id}", (string id, Posted<Api.FleetOptions> request, FleetDesk desk) => desk.ChangeAsync(request.Operation, id, request.Body))
            .WithSummary("Change a fleet's options").Produces<Api.Fleet>();
        fleets.MapPut("/{id}/streets", (string id, Uploaded extract, FleetDesk desk) => desk.LoadStreetsAsync(extract.Operation, id, extract.Bytes))
            .WithSummary("Load an OpenStreetMap extract, for driving times on its streets").Produces<Api.Fleet>();
        fleets.MapGet("/{id}/report", (string id, string? date, DayReports reports) => reports.GetAsync(id, date))
            .WithSummary("Report a day's waits, distances and fairness").Produces<Api.FleetReport>();
    }
}
