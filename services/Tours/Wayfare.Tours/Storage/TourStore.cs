using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;
using Wayfare.Tours.Domain;
using Wayfare.Tours.Planning;

namespace Wayfare.Tours.Storage;

/// <summary>The steps that every change of a tour is made of.</summary>
internal static class TourStore
{
    public static async Task<TourRow?> LockTourAsync(this UnitOfWork<ToursDb> unitOfWork, string id)
    {
        await unitOfWork.LockAsync($"tour {id}");
        return await unitOfWork.Db.Tours.FindAsync(id);
    }

    /// <summary>Stores what to plan for, which makes any plan under way stale, and queues the tour.</summary>
    public static void QueuePlan(this UnitOfWork<ToursDb> unitOfWork, TourRow row, PlanRequest request, Operation cause)
    {
        row.SetRequest(request);
        row.Revision++;
        unitOfWork.SetTimer(ToursTimers.Plan, row.Id, unitOfWork.Now, cause);
    }

    /// <summary>Stores the tour as its next version, and publishes it as <typeparamref name="TEvent"/>.</summary>
    public static Tour SaveVersion<TEvent>(this UnitOfWork<ToursDb> unitOfWork, TourRow row, Tour tour, Operation cause)
        where TEvent : TourEvent
    {
        var next = tour with { Version = tour.Version + 1 };
        row.Status = next.Status;
        row.View = StoredJson.ToBytes(next);
        unitOfWork.Db.Add(
            new TourVersionRow
            {
                TourId = row.Id,
                Version = next.Version,
                Status = next.Status,
                Score = next.Score,
                At = unitOfWork.Now,
                View = row.View,
            }
        );
        unitOfWork.Publish<TEvent>(new TourEvent(next.WithoutPaths(), unitOfWork.Now), cause);
        return next;
    }

    public static Tour CancelTour(this UnitOfWork<ToursDb> unitOfWork, TourRow row, string reason, Operation cause)
    {
        // A plan under way becomes stale, and no other is due.
        row.Revision++;
        row.PlannedRevision = row.Revision;

        var cancelled = row.ToContract() with { Status = TourStatus.Cancelled, Reason = reason };
        return unitOfWork.SaveVersion<TourCancelled>(row, cancelled, cause);
    }
}
