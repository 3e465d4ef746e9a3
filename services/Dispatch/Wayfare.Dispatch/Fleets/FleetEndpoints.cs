using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Dispatch.Reports;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;

namespace Wayfare.Dispatch.Fleets;

internal static class FleetEndpoints
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var fleets = v1.MapGroup("/fleets").WithTags("Fleets");
        fleets.MapPost("", CreateAsync).WithSummary("Create a fleet").Produces<Api.Fleet>(201);
        fleets.MapGet("", ListAsync).Allow(Role.Seller).WithSummary("List fleets").Produces<Api.Page<Api.Fleet>>();
        fleets.MapGet("/{id}", GetAsync).Allow(Role.Seller).WithSummary("Get a fleet").Produces<Api.Fleet>();
        fleets.MapPatch("/{id}", ChangeAsync).WithSummary("Change a fleet's options").Produces<Api.Fleet>();
        fleets
            .MapPut("/{id}/streets", LoadStreetsAsync)
            .WithSummary("Load an OpenStreetMap extract, for driving times on its streets")
            .Produces<Api.Fleet>();
        fleets
            .MapGet("/{id}/report", GetReportAsync)
            .WithSummary("Report a day's waits, distances and fairness")
            .Produces<Api.FleetReport>();
        fleets
            .MapGet("/{id}/speeds", GetSpeedsAsync)
            .WithSummary("Show the speed learned for each hour of the week")
            .Produces<Api.FleetSpeeds>();
    }

    private static Task<ApiResponse> CreateAsync(JsonRequest<Api.CreateFleet> request, FleetService fleets) =>
        request.CreatedAsync(
            operation => fleets.CreateAsync(operation, request.Body),
            fleet => $"/v1/fleets/{Uri.EscapeDataString(fleet.Id)}"
        );

    private static Task<ApiResponse> ListAsync(ListRequest list, FleetService fleets) =>
        ApiResponse.ForAsync(fleets.ListAsync(list));

    private static Task<ApiResponse> GetAsync(string id, FleetService fleets) =>
        ApiResponse.ForAsync(fleets.GetAsync(id));

    private static Task<ApiResponse> ChangeAsync(
        string id,
        JsonRequest<Api.FleetOptions> request,
        FleetService fleets
    ) => request.OkAsync(operation => fleets.ChangeAsync(operation, id, request.Body));

    private static Task<ApiResponse> LoadStreetsAsync(string id, FileRequest request, FleetService fleets) =>
        request.OkAsync(operation => fleets.LoadStreetsAsync(operation, id, request.Bytes));

    private static Task<ApiResponse> GetReportAsync(string id, string? date, DayReportService reports) =>
        ApiResponse.ForAsync(reports.GetAsync(id, date));

    private static Task<ApiResponse> GetSpeedsAsync(string id, FleetService fleets) =>
        ApiResponse.ForAsync(fleets.GetSpeedsAsync(id));
}
