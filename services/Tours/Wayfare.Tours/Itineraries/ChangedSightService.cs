using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Tours.Domain;
using Wayfare.Tours.Planning;
using Wayfare.Tours.Storage;

namespace Wayfare.Tours.Itineraries;

/// <summary>
/// Replans the coming tours that a change to one sight touches. What a traveller has already seen stays.
/// </summary>
internal sealed class ChangedSightService(ServiceDatabase<ToursDb> database, CityCache cities)
{
    private const int ToursPerRead = 100;

    /// <param name="subject">That of <see cref="ToursTimers.SightChanged"/>.</param>
    public async Task ReplanAsync(Operation operation, string subject, CancellationToken stopping)
    {
        var ids = subject.Split('/', 2);
        if (await cities.FindAsync(ids[0]) is not { } city || city.Find(ids[1])?.View is not { } sight)
            return;
        var rows = await ReadAsync(ids[0], after: "", stopping);
        while (rows.Count > 0)
        {
            foreach (var row in rows.Where(row => IsTouched(row, city, sight)))
                await QueueAsync(operation, row.Id, city, sight);
            rows = await ReadAsync(ids[0], rows[^1].Id, stopping);
        }
    }

    /// <summary>A tour that has begun goes on from where its plan has the traveller now.</summary>
    private static PlanRequest FromNowOn(PlanRequest request, Tour tour, CityModel city, DateTimeOffset now)
    {
        if (!tour.Days.Any(day => day.Depart < now) || request.Here?.At >= now)
            return request;
        var today = tour.Days.Last(day => day.Depart < now);
        var position = today.Visits.LastOrDefault(visit => visit.Start < now)?.Position ?? today.From;
        return WishEdits.Apply(request, new TourChange(Here: new HereAndNow(position, now)), tour.Days, city, now);
    }

    private async Task<List<TourRow>> ReadAsync(string cityId, string after, CancellationToken stopping)
    {
        await using var db = database.CreateReadContext();
        return await db
            .Tours.Where(tour => tour.CityId == cityId && tour.Id.CompareTo(after) > 0)
            .Where(tour => tour.Status != TourStatus.Cancelled && tour.Status != TourStatus.Waiting)
            .OrderBy(tour => tour.Id)
            .Take(ToursPerRead)
            .ToListAsync(stopping);
    }

    /// <summary>A plan that is being made may rest on the old data. A must-see that was left out may fit now.</summary>
    private bool IsTouched(TourRow row, CityModel city, Sight sight)
    {
        bool IsIt(string? id) => id == sight.Id || sight.MergedIds.Contains(id);

        if (row.Status is TourStatus.Cancelled or TourStatus.Waiting)
            return false;
        if (row.Revision != row.PlannedRevision)
            return true;
        var now = database.Clock.GetUtcNow();
        var tour = row.ToContract();
        var coming = tour.Days.Where(day => day.End > now).ToList();
        var isWanted =
            tour.Conflicts.SelectMany(conflict => conflict.SightIds).Any(IsIt) || IsIt(tour.Wishes?.Lunch?.SightId);
        return row.PlannedCityVersion < city.Version
            && coming.Exists(day =>
                isWanted
                || day.Visits.Any(visit => IsIt(visit.SightId) && !visit.Done && visit.Start >= now)
                || (IsIt(day.Lunch?.SightId) && day.Lunch!.Start >= now)
            );
    }

    private Task<Outcome<Unit>> QueueAsync(Operation operation, string tourId, CityModel city, Sight sight) =>
        database.WriteAsync(operation, async unitOfWork =>
        {
            if (await unitOfWork.LockTourAsync(tourId) is not { } row || !IsTouched(row, city, sight))
                return Outcome.Done;
            var isPlanDue = row.Revision != row.PlannedRevision;
            var request = isPlanDue
                ? row.GetRequest()
                : FromNowOn(row.GetRequest(), row.ToContract(), city, unitOfWork.Now);
            row.Status = TourStatus.Planning;
            unitOfWork.QueuePlan(row, request, operation);
            return Outcome.Done;
        });
}
