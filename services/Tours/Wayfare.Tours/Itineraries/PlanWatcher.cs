using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Wayfare.Contracts;
using Wayfare.Hosting;

namespace Wayfare.Tours.Itineraries;

/// <summary>
/// Lets a request wait for a tour's plan. A plan made by this copy ends the wait at once; one made by another is found
/// by polling.
/// </summary>
internal sealed class PlanWatcher(ServiceDatabase<ToursDb> database, IHostApplicationLifetime lifetime)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private readonly ConcurrentDictionary<string, TaskCompletionSource> waiters = new();

    public void NotifyPlanned(string tourId)
    {
        if (waiters.TryRemove(tourId, out var waiter))
            waiter.TrySetResult();
    }

    /// <summary>Returns once no plan is due, the time is up, or the process is stopping.</summary>
    public async Task WaitAsync(string tourId, TimeSpan longest, CancellationToken cancellation)
    {
        var watch = Stopwatch.StartNew();
        try
        {
            while (watch.Elapsed < longest && !lifetime.ApplicationStopping.IsCancellationRequested)
            {
                // Registered before the query, so that a plan stored in between is not missed.
                var waiter = waiters.GetOrAdd(tourId, _ => new TaskCompletionSource(
                    TaskCreationOptions.RunContinuationsAsynchronously
                ));
                if (await IsUpToDateAsync(tourId, cancellation))
                    return;

                await Task.WhenAny(waiter.Task, Task.Delay(PollInterval, cancellation));
            }
        }
        finally
        {
            waiters.TryRemove(tourId, out _);
        }
    }

    private async Task<bool> IsUpToDateAsync(string tourId, CancellationToken cancellation)
    {
        await using var db = database.CreateReadContext();
        // No plan is due for a tour that has been deleted either.
        return !await db.Tours.AnyAsync(
            tour => tour.Id == tourId && (tour.Status == TourStatus.Waiting || tour.Revision != tour.PlannedRevision),
            cancellation
        );
    }
}
