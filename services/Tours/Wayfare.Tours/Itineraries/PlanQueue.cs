using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Tours.Cities;
using Wayfare.Tours.Planning;

namespace Wayfare.Tours.Itineraries;

/// <summary>Plans queued tours. The queue is a timer that is due now, so a plan that a restart cuts off is made again. No lock is held while planning.</summary>
internal sealed class PlanQueue(Store<ToursDb> store, CityCache cities, TourWaiting waiting)
{
    public const string Timer = "plan";

    public async Task PlanAsync(Operation operation, string tourId, CancellationToken stopping)
    {
        TourRow? seen;
        await using (var db = store.Read())
            seen = await db.Tours.FirstOrDefaultAsync(tour => tour.Id == tourId, stopping);
        if (seen is null || seen.Revision == seen.PlannedRevision)
            return;
        var city = (await cities.FindAsync(seen.CityId))!;
        var (before, request) = (seen.ToView(), seen.ToRequest());
        var earlier = new EarlierPlan(before.Days, seen.PlannedCityVersion == city.Version);
        var planned = await BackgroundThread.RunAsync(() => TourPlanner.Plan(before, city, request, earlier, PlanEffort.Standard, stopping));
        await store.WriteAsync(operation with { CorrelationId = seen.CorrelationId }, async work =>
        {
            // If the tour changed meanwhile, this plan is stale, and the change has queued it again.
            if (await work.LockTourAsync(tourId) is { } row && row.Revision == seen.Revision && row.PlannedRevision != seen.Revision)
            {
                (row.PlannedRevision, row.PlannedCityVersion, row.CorrelationId) = (row.Revision, city.Version, null);
                if (request.IsFresh)
                    row.Keep(request with { IsFresh = false });
                work.AddVersion<TourPlanned>(row, planned);
            }

            return Answer.Done;
        });
        waiting.Wake(tourId);
    }
}
