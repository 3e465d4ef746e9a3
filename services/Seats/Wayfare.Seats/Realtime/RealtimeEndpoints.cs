using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Contracts;
using Wayfare.Hosting.Http;

namespace Wayfare.Seats.Realtime;

internal static class RealtimeEndpoints
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var timetable = v1.MapGroup("/timetables/{id}").WithTags("Timetables");
        timetable
            .MapPost("/trip-updates", ApplyAsync)
            .WithSummary("Apply the trip updates of a GTFS-Realtime message")
            .Produces<TripUpdatesApplied>();
        timetable
            .MapPut("/realtime", PutFeedAsync)
            .WithSummary("Poll an address for trip updates")
            .Produces<RealtimeFeedStatus>();
        timetable
            .MapGet("/realtime", GetFeedAsync)
            .WithSummary("Get the polled address, and how its last fetch went")
            .Produces<RealtimeFeedStatus>();
        timetable.MapDelete("/realtime", DeleteFeedAsync).WithSummary("Stop polling").Produces<RealtimeFeedStatus>();
        v1.MapPut("/runs/{id}/realtime", SetIgnoredAsync)
            .WithTags("Runs")
            .WithSummary("Overrule GTFS-Realtime for one run, or follow it again")
            .Produces<Run>();
    }

    private static Task<ApiResponse> ApplyAsync(
        string id,
        string? source,
        FileRequest request,
        TripUpdateService updates
    ) => request.OkAsync(operation => updates.ApplyAsync(operation, id, request.Bytes, source));

    private static Task<ApiResponse> PutFeedAsync(
        string id,
        JsonRequest<RealtimeFeed> request,
        RealtimeFeedService feeds
    ) => request.OkAsync(operation => feeds.PutAsync(operation, id, request.Body));

    private static Task<ApiResponse> GetFeedAsync(string id, RealtimeFeedService feeds) =>
        ApiResponse.ForAsync(feeds.GetAsync(id));

    private static Task<ApiResponse> DeleteFeedAsync(string id, EmptyRequest request, RealtimeFeedService feeds) =>
        request.OkAsync(operation => feeds.DeleteAsync(operation, id));

    private static Task<ApiResponse> SetIgnoredAsync(
        string id,
        JsonRequest<RunRealtime> request,
        TripUpdateService updates
    ) => request.OkAsync(operation => updates.SetIgnoredAsync(operation, id, request.Body));
}
