using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;
using Wayfare.Tours.Exports;

namespace Wayfare.Tours.Itineraries;

internal static class TourEndpoints
{
    private const string PathPrefix = "/v1/tours/";
    private const int DefaultWaitSeconds = 20;
    private const int MaxWaitSeconds = 60;

    public static void Map(IEndpointRouteBuilder v1)
    {
        var tours = v1.MapGroup("/tours").WithTags("Tours").Allow(Role.Seller);
        tours
            .MapPost("", PlanAsync)
            .WithMetadata(new SupportsWaiting())
            .WithSummary("Plan a tour; with Prefer: wait, the answer holds the plan")
            .Produces<Tour>(202);
        tours
            .MapPost("/{id}/replan", ReplanAsync)
            .WithMetadata(new SupportsWaiting())
            .WithSummary("Change wishes, pin, move or remove visits, or go on from here and now")
            .Produces<Tour>(202);
        tours.MapPost("/{id}/cancel", CancelAsync).WithSummary("Cancel a tour").Produces<Tour>();
        tours
            .MapDelete("/{id}", DeleteAsync)
            .WithSummary("Delete a tour, with its versions and the traveller's data")
            .Produces<Tour>();
        tours
            .MapGet("", ListAsync)
            .WithMetadata(new OwnedListRoute())
            .WithSummary("List tours, without the lines on the map")
            .Produces<Page<Tour>>();
        tours
            .MapGet("/{id}", GetAsync)
            .WithMetadata(new SupportsWaiting())
            .WithSummary("Get a tour; with Prefer: wait, once it is planned")
            .Produces<Tour>();
        tours
            .MapGet("/{id}/versions", ListVersionsAsync)
            .WithSummary("List a tour's versions")
            .Produces<Page<TourVersion>>();
        tours
            .MapGet("/{id}/versions/{version}", GetVersionAsync)
            .WithSummary("Get an earlier version")
            .Produces<Tour>();
        tours.MapGet("/{id}/export", ExportAsync).WithSummary("Export a tour with format=ics, gpx, geojson or html");
    }

    private static async Task<ApiResponse> PlanAsync(
        JsonRequest<PlanTour> request,
        HttpContext http,
        TourService service,
        TourQueries tours,
        PlanWatcher watcher
    )
    {
        var response = await request.AcceptedAsync(operation => service.PlanAsync(operation, request.Body), PathOf);
        if (response.IsRefusal)
            return response;

        // A repeated request has only the recorded response, so the id is taken from there.
        var id = response.Location![PathPrefix.Length..];
        return await WaitIfPreferredAsync(response, id, http, tours, watcher);
    }

    private static async Task<ApiResponse> ReplanAsync(
        string id,
        JsonRequest<TourChange> request,
        HttpContext http,
        TourService service,
        TourQueries tours,
        PlanWatcher watcher
    )
    {
        var response = await request.AcceptedAsync(
            operation => service.ReplanAsync(operation, id, request.Body),
            PathOf
        );
        return await WaitIfPreferredAsync(response, id, http, tours, watcher);
    }

    private static Task<ApiResponse> CancelAsync(string id, EmptyRequest request, TourService service) =>
        request.OkAsync(operation => service.CancelAsync(operation, id));

    private static Task<ApiResponse> DeleteAsync(string id, EmptyRequest request, TourService service) =>
        request.OkAsync(operation => service.DeleteAsync(operation, id));

    private static Task<ApiResponse> ListAsync(
        ListRequest list,
        string? status,
        string? city,
        string? bookingId,
        TourQueries tours
    ) => ApiResponse.ForAsync(tours.ListAsync(list, status, city, bookingId));

    private static async Task<ApiResponse> GetAsync(string id, HttpContext http, TourQueries tours, PlanWatcher watcher)
    {
        var response = await ApiResponse.ForAsync(tours.GetAsync(Caller.Of(http), id));
        return await WaitIfPreferredAsync(response, id, http, tours, watcher);
    }

    private static Task<ApiResponse> ListVersionsAsync(string id, ListRequest list, TourQueries tours) =>
        ApiResponse.ForAsync(tours.ListVersionsAsync(id, list));

    private static Task<ApiResponse> GetVersionAsync(string id, long version, Caller caller, TourQueries tours) =>
        ApiResponse.ForAsync(tours.GetVersionAsync(caller, id, version));

    private static async Task<IResult> ExportAsync(string id, string? format, HttpContext http, TourQueries tours)
    {
        var outcome = await tours.ExportAsync(Caller.Of(http), id, format);
        if (outcome.Refusal is { } refusal)
            return ApiResponse.Refused(refusal);

        // The page is shown in the browser, and the other formats are saved as files.
        var export = outcome.GetValue();
        var fileName = export.Format.Name == "html" ? null : $"tour-{id}.{export.Format.Name}";
        http.Response.Headers.ContentSecurityPolicy = TourPage.ContentSecurityPolicy;
        return Results.Bytes(export.Content, export.Format.MediaType, fileName);
    }

    /// <summary>
    /// Under <c>Prefer: wait</c>, gives the same response with the tour as it is once no plan is due or the time is up.
    /// </summary>
    private static async Task<ApiResponse> WaitIfPreferredAsync(
        ApiResponse response,
        string id,
        HttpContext http,
        TourQueries tours,
        PlanWatcher watcher
    )
    {
        if (response.IsRefusal || Preferences.Find(http.Request, "wait") is not { } wanted)
            return response;

        var isNumber = uint.TryParse(wanted, CultureInfo.InvariantCulture, out var wantedSeconds);
        var seconds = isNumber ? Math.Min(wantedSeconds, MaxWaitSeconds) : DefaultWaitSeconds;
        Preferences.MarkApplied(http.Response, string.Create(CultureInfo.InvariantCulture, $"wait={seconds}"));
        await watcher.WaitAsync(id, TimeSpan.FromSeconds(seconds), http.RequestAborted);

        var tour = await tours.GetAsync(Caller.Of(http), id);
        return tour.Refusal is { } deleted
            ? ApiResponse.Refused(deleted)
            : response with
            {
                Body = tour.GetValue().Json,
            };
    }

    private static string PathOf(Tour tour) => PathPrefix + tour.Id;
}
