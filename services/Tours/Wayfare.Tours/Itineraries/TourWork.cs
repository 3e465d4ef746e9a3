using System.Text.Json;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Tours.Planning;

namespace Wayfare.Tours.Itineraries;

/// <summary>The steps that every change of a tour is made of.</summary>
internal static class TourWork
{
    public static async Task<TourRow?> LockTourAsync(this Work<ToursDb> work, string id)
    {
        await work.LockAsync($"tour {id}");
        return await work.Db.Tours.FindAsync(id);
    }

    /// <summary>Stores what to plan for, which makes any plan under way stale, and queues the tour.</summary>
    public static void QueuePlan(this Work<ToursDb> work, TourRow row, PlanRequest request)
    {
        row.Keep(request);
        row.Revision++;
        work.SetTimer(PlanQueue.Timer, row.Id, work.Now);
    }

    /// <summary>Stores the tour as its next version, and publishes it.</summary>
    public static Tour AddVersion<TEvent>(this Work<ToursDb> work, TourRow row, Tour tour)
        where TEvent : TourEvent
    {
        tour = tour with { Version = tour.Version + 1 };
        (row.Status, row.View) = (tour.Status, JsonSerializer.SerializeToUtf8Bytes(tour, ContractJson.Options));
        work.Db.Add(new TourVersionRow { TourId = row.Id, Version = tour.Version, Status = tour.Status, Score = tour.Score, At = work.Now, View = row.View });
        work.Publish<TEvent>(new TourEvent(tour.WithoutPaths(), work.Now));
        return tour;
    }

    public static Tour Cancel(this Work<ToursDb> work, TourRow row, string reason)
    {
        row.PlannedRevision = ++row.Revision;
        return work.AddVersion<TourCancelled>(row, row.ToView() with { Status = TourStatus.Cancelled, Reason = reason });
    }

    /// <summary>For events and lists, which the lines on the map would make several times as large.</summary>
    public static Tour WithoutPaths(this Tour tour) => tour with
    {
        Days = [.. tour.Days.Select(day => day with
        {
            Visits = [.. day.Visits.Select(visit => visit with { Leg = visit.Leg with { Path = [] } })],
            Lunch = day.Lunch is { } lunch ? lunch with { Leg = lunch.Leg with { Path = [] } } : null,
            LastLeg = day.LastLeg with { Path = [] },
        })],
    };
}
