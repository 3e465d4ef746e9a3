using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Wayfare.Contracts;
using Wayfare.Hosting;

namespace Wayfare.Tours.Itineraries;

/// <summary>Finds a caller's tour, and holds an answer back until it is planned if the caller sent <c>Prefer: wait</c> (RFC 7240).</summary>
internal sealed class TourWaiting(Store<ToursDb> store, IHostApplicationLifetime lifetime)
{
    private const int StandardSeconds = 20;
    private const int MaxSeconds = 60;

    /// <summary>A plan made by this copy wakes its waiter at once; one made by another copy is seen at the next look.</summary>
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(200);

    private readonly ConcurrentDictionary<string, TaskCompletionSource> waiters = new();

    public async Task<TourRow?> FindAsync(Caller caller, string id)
    {
        await using var db = store.Read();
        return await db.Tours.FirstOrDefaultAsync(tour => tour.Id == id) is { } row && caller.Sees(row.Owner) ? row : null;
    }

    public void Wake(string tourId)
    {
        if (waiters.TryRemove(tourId, out var waiter))
            waiter.TrySetResult();
    }

    /// <summary>The same answer, with the tour as it is once no plan is due or the time is up.</summary>
    public async Task<Answer> HoldAsync(HttpContext http, Answer answer)
    {
        if (answer.IsRefusal || SecondsToWait(http.Request.Headers["Prefer"].ToString()) is not { } seconds)
            return answer;
        var id = answer.Read<Named>().Id;
        http.Response.Headers["Preference-Applied"] = string.Create(CultureInfo.InvariantCulture, $"wait={seconds}");
        try
        {
            for (var watch = Stopwatch.StartNew(); watch.Elapsed.TotalSeconds < seconds && !lifetime.ApplicationStopping.IsCancellationRequested;)
            {
                var woken = waiters.GetOrAdd(id, _ => new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
                await using (var db = store.Read())
                {
                    if (await db.Tours.AnyAsync(tour => tour.Id == id && tour.Status != TourStatus.Waiting && tour.Revision == tour.PlannedRevision, http.RequestAborted))
                        break;
                }

                await Task.WhenAny(woken, Task.Delay(LookInterval, http.RequestAborted));
            }
        }
        finally
        {
            waiters.TryRemove(id, out _);
        }

        return answer with { Body = (await FindAsync(Caller.Of(http), id))!.ToJson() };
    }

    private static int? SecondsToWait(string prefer) => prefer.Split(',', ';').Select(part => part.Split('=', StringSplitOptions.TrimEntries))
        .Where(part => part[0].Equals("wait", StringComparison.OrdinalIgnoreCase))
        .Select(part => (int?)(part.Length > 1 && uint.TryParse(part[1].Trim('"'), CultureInfo.InvariantCulture, out var seconds) ? (int)Math.Min(seconds, MaxSeconds) : StandardSeconds))
        .FirstOrDefault();

    private sealed record Named(string Id);
}
