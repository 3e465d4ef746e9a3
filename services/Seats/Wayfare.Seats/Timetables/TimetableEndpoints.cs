using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;

namespace Wayfare.Seats.Timetables;

internal static class TimetableEndpoints
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var timetables = v1.MapGroup("/timetables").WithTags("Timetables");
        timetables
            .MapPost("", ImportAsync)
            .WithSummary("Import a GTFS zip, or a new version of one")
            .Produces<TimetableSummary>(201);
        timetables
            .MapGet("", ListAsync)
            .Allow(Role.Seller)
            .WithSummary("List timetables")
            .Produces<Page<TimetableSummary>>();
        timetables
            .MapGet("/{id}", GetAsync)
            .Allow(Role.Seller)
            .WithSummary("Get a timetable's summary")
            .Produces<TimetableSummary>();
        timetables
            .MapPut("/{id}/train", SetTrainAsync)
            .WithSummary("Set the coaches and tariff of runs that are not yet sold")
            .Produces<TimetableTrain>();
    }

    private static Task<ApiResponse> ImportAsync(
        string id,
        bool? shift,
        FileRequest request,
        TimetableService timetables
    ) =>
        request.CreatedAsync(
            operation => timetables.ImportAsync(operation, id, request.Bytes, shift == true),
            summary => $"/v1/timetables/{summary.Id}"
        );

    private static Task<ApiResponse> ListAsync(ListRequest list, TimetableService timetables) =>
        ApiResponse.ForAsync(timetables.ListAsync(list));

    private static Task<ApiResponse> GetAsync(string id, TimetableService timetables) =>
        ApiResponse.ForAsync(timetables.GetAsync(id));

    private static Task<ApiResponse> SetTrainAsync(
        string id,
        JsonRequest<TimetableTrain> request,
        TimetableService timetables
    ) => request.OkAsync(operation => timetables.SetTrainAsync(operation, id, request.Body));
}
