using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Configuration;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Tours.Cities;
using Wayfare.Tours.Planning;

namespace Wayfare.Tours.Itineraries;

/// <summary>Accepts, edits and cancels tours. The planning itself is left to <see cref="PlanQueue"/>.</summary>
internal sealed class TourDesk(Store<ToursDb> store, CityCache cities, TourWaiting waiting, IConfiguration configuration)
{
    private const int MaxQueuedTours = 1_000;
    private const int StandardMinutesAfterRide = 20;

    public async Task<Answer> PlanAsync(Operation operation, PlanTour command)
    {
        Check.Text(command.Reference, "reference");
        Check.Range(command.MinutesAfterRide, "minutesAfterRide", 0, 24 * 60);
        if (command.BookingId is not null)
            Check.Id(command.BookingId, "bookingId");
        var city = await cities.FindAsync(command.City);
        return await store.WriteAsync(operation, async work =>
        {
            if (city is null)
                return Problem.NotFound("city", command.City);
            if (city.Sights.Count == 0)
                return Problem.Conflict("no-sights", "The city has no sights yet. An operator loads them with PUT /v1/cities/{id}/sights.");
            WishCheck.Run(command, city, followsBooking: command.BookingId is not null);
            if (await work.Db.Tours.Where(tour => tour.Status == TourStatus.Planning).Take(MaxQueuedTours).CountAsync() == MaxQueuedTours)
                return Problem.Overloaded;
            var row = NewRow(work, command);
            var request = new PlanRequest(JsonSerializer.SerializeToElement<TourWishes>(command, ContractJson.Options).Deserialize<TourWishes>(ContractJson.Options)!);
            var tour = work.AddVersion<TourRequested>(row, new Tour
            {
                Id = row.Id,
                Owner = row.Owner,
                Reference = row.Reference,
                City = row.CityId,
                BookingId = row.BookingId,
                Status = row.BookingId is null ? TourStatus.Planning : TourStatus.Waiting,
                Wishes = request.Wishes with { TravelTimes = null },
            });
            if (row.BookingId is null)
            {
                work.QueuePlan(row, request);
            }
            else
            {
                row.Keep(request);
                work.SetTimer(TourLinks.DeadlineTimer, row.Id, work.Now + configuration.LinkTimeout());
                TourLinks.Apply(work, row, await work.FollowBookingAsync(row.BookingId), city.Clock);
            }

            return Answer.Accepted($"/v1/tours/{tour.Id}", row.ToView());
        });
    }

    public async Task<Answer> ReplanAsync(Operation operation, string id, TourChange change)
    {
        if (await waiting.FindAsync(operation.Caller, id) is not { } known)
            return Problem.NotFound("tour", id);
        var city = (await cities.FindAsync(known.CityId))!;
        return await store.WriteAsync(operation, async work =>
        {
            var row = (await work.LockTourAsync(id))!;
            var tour = row.ToView();
            if (row.Status == TourStatus.Cancelled)
                return Problem.Conflict("tour-cancelled", "The tour is cancelled.");
            if (change.Version is { } edited && (edited != tour.Version || row.Revision != row.PlannedRevision))
                return Problem.Conflict("stale-version", "The tour has changed since that version, or is about to. Get it again.", new { version = tour.Version });
            var request = WishEdits.Apply(row.ToRequest(), change, tour.Days, city, work.Now);
            row.CorrelationId = operation.CorrelationId ?? row.CorrelationId;
            if (row.Status == TourStatus.Waiting)
            {
                row.Keep(request);
            }
            else
            {
                row.Status = TourStatus.Planning;
                work.QueuePlan(row, request);
            }

            return Answer.Accepted($"/v1/tours/{id}", row.ToView());
        });
    }

    public Task<Answer> CancelAsync(Operation operation, string id) => store.WriteAsync(operation, async work =>
        await work.LockTourAsync(id) is not { } row || !operation.Caller.Sees(row.Owner) ? Problem.NotFound("tour", id)
        : Answer.Ok(row.Status == TourStatus.Cancelled ? row.ToView() : work.Cancel(row, "requested")));

    private static TourRow NewRow(Work<ToursDb> work, PlanTour command) => work.Db.Add(new TourRow
    {
        Id = RoutedId.New(command.City, work.Now),
        Owner = work.Operation.Caller.Owner,
        Reference = command.Reference,
        CityId = command.City,
        BookingId = command.BookingId,
        MayFollowAnyBooking = work.Operation.Caller.IsOperator,
        MinutesAfterRide = command.MinutesAfterRide ?? StandardMinutesAfterRide,
        CorrelationId = work.Operation.CorrelationId,
    }).Entity;
}
