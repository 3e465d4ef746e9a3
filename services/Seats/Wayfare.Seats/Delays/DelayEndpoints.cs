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
    }

    private static Task<ApiResponse> ReportAsync(string id, JsonRequest<ReportDelay> request, DelayService delays) =>
        request.OkAsync(operation => delays.ReportAsync(operation, request.Body with { RunId = id }));
}
