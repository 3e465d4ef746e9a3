using Microsoft.EntityFrameworkCore;
using Wayfare.Seats.Delays;

namespace Wayfare.Seats.Timetables;

internal static class TimetableRoutes
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var timetables = v1.MapGroup("/timetables").WithTags("Timetables");
        timetables.MapPost("", (string id, bool? shift, Uploaded feed, TimetableDesk desk) => desk.ImportAsync(feed.Operation, id, feed.Bytes, shift == true))
            .WithSummary("Import a GTFS zip, or a new version of one").Produces<TimetableSummary>(201);
        timetables.MapGet("", async (ListRequest list, Store<SeatsDb> store) => Answer.Ok(list.PageOf(await SummariesAsync(store, id: null), summary => summary.Id)))
            .Allow(Role.Seller).WithSummary("List timetables").Produces<Page<TimetableSummary>>();
        timetables.MapGet("/{id}", async (string id, Store<SeatsDb> store) => await SummariesAsync(store, id) is [var summary] ? Answer.Ok(summary) : Problem.NotFound("timetable", id))
            .Allow(Role.Seller).WithSummary("Get a timetable's summary").Produces<TimetableSummary>();
        timetables.MapPut("/{id}/train", (string id, Posted<TimetableTrain> request, TimetableDesk desk) => desk.SetTrainAsync(request.Operation, id, request.Body))
            .WithSummary("Set the coaches and tariff of runs that are not yet sold").Produces<TimetableTrain>();
        timetables.MapPost("/{id}/trip-updates", (string id, Uploaded message, TripUpdateDesk desk) => desk.ApplyAsync(message.Operation, id, message.Bytes))
            .WithSummary("Apply the delays of a GTFS-Realtime message").Produces<TripUpdatesApplied>();
    }

    private static async Task<List<TimetableSummary>> SummariesAsync(Store<SeatsDb> store, string? id)
    {
        await using var db = store.Read();
        return (await db.Timetables.Where(row => id == null || row.Id == id).Select(row => row.Summary).ToListAsync()).ConvertAll(Document.Read<TimetableSummary>);
    }
}
