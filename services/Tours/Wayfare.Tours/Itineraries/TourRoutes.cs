using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Tours.Cities;
using Wayfare.Tours.Exports;

namespace Wayfare.Tours.Itineraries;

internal static class TourRoutes
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var tours = v1.MapGroup("/tours").WithTags("Tours").Allow(Role.Seller);
        tours.MapPost("", async (Posted<PlanTour> request, HttpContext http, TourDesk desk, TourWaiting waiting) => await waiting.HoldAsync(http, await desk.PlanAsync(request.Operation, request.Body)))
            .WithSummary("Plan a tour; with Prefer: wait, the answer holds the plan").Produces<Tour>(202);
        tours.MapPost("/{id}/replan", async (string id, Posted<TourChange> request, HttpContext http, TourDesk desk, TourWaiting waiting) =>
                await waiting.HoldAsync(http, await desk.ReplanAsync(request.Operation, id, request.Body)))
            .WithSummary("Pin, move or remove visits, or go on from here and now").Produces<Tour>(202);
        tours.MapPost("/{id}/cancel", (string id, Posted request, TourDesk desk) => desk.CancelAsync(request.Operation, id)).WithSummary("Cancel a tour").Produces<Tour>();
        tours.MapGet("", ListAsync).WithSummary("List tours, without the lines on the map").Produces<Page<Tour>>();
        tours.MapGet("/{id}", async (string id, HttpContext http, TourWaiting waiting) =>
                await waiting.FindAsync(Caller.Of(http), id) is { } row ? await waiting.HoldAsync(http, new Answer(StatusCodes.Status200OK, row.ToJson())) : Problem.NotFound("tour", id))
            .WithSummary("Get a tour; with Prefer: wait, once it is planned").Produces<Tour>();
        tours.MapGet("/{id}/versions", VersionsAsync).WithSummary("List a tour's versions").Produces<Page<TourVersion>>();
        tours.MapGet("/{id}/versions/{version}", VersionAsync).WithSummary("Get an earlier version").Produces<Tour>();
        tours.MapGet("/{id}/export", ExportAsync).WithSummary("Export a tour with format=ics, gpx, geojson or html");
    }

    private static Task<Answer> ListAsync(ListRequest list, string? status, string? city, string? bookingId, Store<ToursDb> store)
    {
        var wanted = Enum.GetValues<TourStatus>().Cast<TourStatus?>().FirstOrDefault(known => known.ToString()!.Equals(status, StringComparison.OrdinalIgnoreCase));
        Check.That(status is null || wanted is not null, "status", "must be one of waiting, planning, planned, infeasible, cancelled.");
        return store.ListAsync(
            list,
            db => db.Tours.Where(tour => (wanted == null || tour.Status == wanted) && (city == null || tour.CityId == city) && (bookingId == null || tour.BookingId == bookingId)),
            row => row.ToView().WithoutPaths());
    }

    private static async Task<Answer> VersionsAsync(string id, ListRequest list, TourWaiting tours, Store<ToursDb> store)
    {
        if (await tours.FindAsync(list.Caller, id) is null)
            return Problem.NotFound("tour", id);
        await using var db = store.Read();
        var versions = await db.TourVersions.Where(row => row.TourId == id).Select(row => new TourVersion(row.Version, row.Status, row.Score, row.At)).ToListAsync();
        return Answer.Ok(list.PageOf(versions, version => FormattableString.Invariant($"{version.Version:D10}")));
    }

    private static async Task<Answer> VersionAsync(string id, long version, Caller caller, TourWaiting tours, Store<ToursDb> store)
    {
        if (await tours.FindAsync(caller, id) is null)
            return Problem.NotFound("tour", id);
        await using var db = store.Read();
        return await db.TourVersions.FirstOrDefaultAsync(row => row.TourId == id && row.Version == version) is { } found
            ? new Answer(StatusCodes.Status200OK, found.View)
            : Problem.NotFound("version", FormattableString.Invariant($"{version}"));
    }

    private static async Task<IResult> ExportAsync(string id, string? format, HttpContext http, TourWaiting tours, CityCache cities, TimeProvider clock)
    {
        var export = TourExport.Named(format, "format");
        if (await tours.FindAsync(Caller.Of(http), id) is not { } row)
            return Problem.NotFound("tour", id);
        if (row.ToView() is not { Days.Count: > 0 } tour)
            return Problem.Conflict("not-planned", "The tour has no plan to export.");
        http.Response.Headers.ContentSecurityPolicy = TourPage.ContentSecurityPolicy;
        var bytes = export.Write(tour, (await cities.FindAsync(row.CityId))!, clock.GetUtcNow());
        return Results.Bytes(bytes, export.MediaType, export.Name == "html" ? null : $"tour-{tour.Id}.{export.Name}");
    }
}
