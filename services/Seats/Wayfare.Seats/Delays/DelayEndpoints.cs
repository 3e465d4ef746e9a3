using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Contracts;
using Wayfare.Hosting.Http;

namespace Wayfare.Seats.Delays;

internal static class DelayEndpoints
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        v1.MapPost("/runs/{id}/delays", ReportAsync)
            .WithTags("Runs")
            .WithSummary("Set the total delay from a station on")
            .Produces<Run>();
        v1.MapPost("/timetables/{id}/trip-updates", ApplyTripUpdatesAsync)
            .WithTags("Timetables")
            .WithSummary("Apply the delays of a GTFS-Realtime message")
            .Produces<TripUpdatesApplied>();
    }

    private static Task<ApiResponse> ReportAsync(string id, JsonRequest<ReportDelay> request, DelayService delays) =>
        request.OkAsync(operation => delays.ReportAsync(operation, request.Body with { RunId = id }));

    private static Task<ApiResponse> ApplyTripUpdatesAsync(string id, FileRequest request, TripUpdateService updates) =>
        request.OkAsync(operation => updates.ApplyAsync(operation, id, request.Bytes));
}
