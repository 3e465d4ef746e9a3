using Microsoft.EntityFrameworkCore;
using Wayfare.Seats.Charts;
using Wayfare.Seats.Delays;
using Wayfare.Seats.Disruptions;

namespace Wayfare.Seats.Runs;

internal static class RunRoutes
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var runs = v1.MapGroup("/runs").WithTags("Runs");
        runs.MapPost("", (Posted<CreateRun> request, RunDesk desk) => desk.CreateAsync(request.Operation, request.Body))
            .WithSummary("Put a run on sale").Produces<Run>(201);
        runs.MapGet("", ListAsync)
            .Allow(Role.Seller).WithSummary("List the runs that were created, sold or delayed").Produces<Page<Run>>();
        runs.MapGet("/{id}", (string id, RunFinder finder) => finder.ReadAsync(id, run => Answer.Ok(run.Definition.View(run.Train))))
            .Allow(Role.Seller).WithSummary("Get a run with its expected times").Produces<Run>();
        runs.MapGet("/{id}/availability", AvailabilityAsync)
            .Allow(Role.Seller).WithSummary("Count the seats left between two stations").Produces<Availability>();
        runs.MapGet("/{id}/seats", (string id, string? from, string? to, int? fromCall, RunFinder finder) =>
                finder.ReadAsync(id, run => Answer.Ok(RunViews.SeatMap(run, RunViews.Stretch(run.Definition, from, to, fromCall)))))
            .Allow(Role.Seller).WithSummary("Get the seat map between two stations").Produces<SeatMap>();
        runs.MapGet("/{id}/load", (string id, RunFinder finder) => finder.ReadAsync(id, run => Answer.Ok(RunViews.Load(run))))
            .WithSummary("Get the load of each leg, and the waiting list").Produces<RunLoad>();
        runs.MapGet("/{id}/tickets", (string id, ListRequest list, RunFinder finder) => finder.ReadAsync(id, run => Answer.Ok(RunViews.Tickets(run, list))))
            .WithSummary("List the live tickets").Produces<Page<RunTicket>>();
        runs.MapGet("/{id}/manifest", ManifestAsync)
            .WithSummary("List the passengers").Produces<Page<ManifestEntry>>();
        runs.MapPost("/{id}/chart", (string id, Posted request, ChartDesk desk) => desk.MakeAsync(request.Operation, id))
            .WithSummary("Give every flexible ticket its seat").Produces<Run>();
        runs.MapPost("/{id}/delays", (string id, Posted<ReportDelay> request, DelayDesk desk) => desk.ReportAsync(request.Operation, request.Body with { RunId = id }))
            .WithSummary("Set the total delay from a station on").Produces<Run>();
        runs.MapPost("/{id}/block", (string id, Posted<SeatSelection> request, DisruptionDesk desk) => desk.BlockAsync(request.Operation, id, request.Body, block: true))
            .WithSummary("Withdraw coaches or block seats, and reseat their passengers").Produces<Reseated>();
        runs.MapPost("/{id}/unblock", (string id, Posted<SeatSelection> request, DisruptionDesk desk) => desk.BlockAsync(request.Operation, id, request.Body, block: false))
            .WithSummary("Put coaches or seats back into use").Produces<Reseated>();
        runs.MapPost("/{id}/cancel", (string id, Posted request, DisruptionDesk desk) => desk.CancelRunAsync(request.Operation, id))
            .WithSummary("Cancel a run, and refund its bookings").Produces<Run>();
    }

    private static Task<Answer> AvailabilityAsync(string id, string? from, string? to, int? fromCall, int? @class, RunFinder finder, TimeProvider clock)
    {
        Check.Range(@class, "class", 1, 2);
        return finder.ReadAsync(id, run => Answer.Ok(RunViews.Availability(run, RunViews.Stretch(run.Definition, from, to, fromCall), @class, clock.GetUtcNow())));
    }

    private static async Task<Answer> ListAsync(ListRequest list, Store<SeatsDb> store)
    {
        var runs = await store.Database.QueryAsync("SELECT document FROM runs WHERE id > $1 ORDER BY id LIMIT $2", row => Document.Read<RunDefinition>(row, 0), list.After, list.Limit + 1);
        return Answer.Ok(list.PageOf(runs, run => run.Id, run => run.View(Trains.Of(run.Coaches))));
    }

    private static async Task<Answer> ManifestAsync(string id, ListRequest list, RunFinder finder, Store<SeatsDb> store)
    {
        var answer = await finder.ReadAsync(id, run => Answer.Ok(RunViews.Tickets(run, list)));
        if (answer.IsRefusal)
            return answer;
        var page = answer.Read<Page<RunTicket>>();
        var ids = page.Items.Select(ticket => ticket.BookingId).Distinct().ToList();
        await using var db = store.Read();
        var bookings = await db.Bookings.Where(row => ids.Contains(row.Id)).ToDictionaryAsync(row => row.Id, row => Document.Read<Booking>(row.Document));
        var entries =
            from seated in page.Items
            let booking = bookings[seated.BookingId]
            from ticket in booking.Tickets
            where ticket.Id == seated.Id
            let passenger = booking.Passengers[ticket.Passenger]
            select new ManifestEntry(ticket.Id, booking.Id, ticket.Status, passenger.Name, seated.From, seated.To, seated.Seat, ticket.Class, passenger.Wheelchair == true);
        return Answer.Ok(new Page<ManifestEntry>([.. entries], page.Next));
    }
}
