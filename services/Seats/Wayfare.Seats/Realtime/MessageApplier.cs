using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Gtfs;
using Wayfare.Seats.Lifecycle;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Realtime;

/// <summary>A whole message, in the timetable's terms.</summary>
/// <param name="KeptRunIds">Runs whose update could not be used. They keep what they had.</param>
internal sealed record MessageNews(
    string Source,
    DateTimeOffset? SentAt,
    bool IsDifferential,
    ILookup<string, TripNews> ByRun,
    IReadOnlyList<SkippedTrip> Ignored,
    IReadOnlySet<string> KeptRunIds,
    IReadOnlySet<string> DeletedEntities
);

/// <summary>Applies one message inside the writer's transaction.</summary>
internal sealed class MessageApplier(RunContext context, RunFinder runs, Timetable timetable, MessageNews message)
{
    public const string RunsOfSourceSql =
        "SELECT id FROM runs WHERE timetable = $1 AND realtime_source = $2 AND ends_at > $3";

    private static readonly TimeSpan ClockTolerance = TimeSpan.FromMinutes(5);

    private readonly List<string> delayed = [];
    private readonly List<string> cancelled = [];
    private readonly List<string> restored = [];
    private readonly List<string> added = [];
    private readonly List<SkippedTrip> ignored = [.. message.Ignored];

    public async Task<TripUpdatesApplied> ApplyAsync()
    {
        if (!await TryAdvanceSourceAsync())
            return new TripUpdatesApplied([], []) { Stale = true };

        // The table does not yet show what earlier messages of this batch have changed.
        var touchedInBatch = context.Batch.GetScoped<TouchedRuns>().Ids;
        var earlierIds = await context.Session.QueryAsync(
            RunsOfSourceSql,
            row => row.GetString(0),
            timetable.Id,
            message.Source,
            context.Now
        );
        foreach (var runId in earlierIds.Union(touchedInBatch).ToList())
            await WithdrawIfGoneAsync((await context.FindStoredRunAsync(runId))!);

        foreach (var news in message.ByRun)
        {
            if (await FindRunAsync([.. news]) is not { } run)
                continue;

            touchedInBatch.Add(run.Id);
            await ChangeAsync(
                run,
                RunPredictions.Apply(run.Definition, [.. news], timetable, message.Source, context.Now)
            );
        }

        return new TripUpdatesApplied(delayed, ignored)
        {
            Cancelled = cancelled,
            Restored = restored,
            Added = added,
        };
    }

    private static bool SaysNothing(TripNews news) =>
        news is { IsCancelled: false, AddedRun: null }
        && Array.TrueForAll(news.Predictions, predicted => predicted is null || predicted == new Prediction(0, 0));

    /// <summary>
    /// A time from the future must not make all true ones stale, so it counts only against others from the future.
    /// </summary>
    private bool IsOlder(DateTimeOffset? time, DateTimeOffset? newest)
    {
        var horizon = context.Now + ClockTolerance;
        return time < newest && (newest <= horizon || time > horizon);
    }

    /// <returns>False if the source has sent a newer message before.</returns>
    private async Task<bool> TryAdvanceSourceAsync()
    {
        await context.Session.ExecuteAsync(
            "SELECT pg_advisory_xact_lock(hashtextextended($1, 0))",
            $"realtime {timetable.Id}"
        );
        var sources = await context.Session.QueryAsync(
            "SELECT source, newest_at FROM realtime_sources WHERE timetable = $1",
            row => (row.GetString(0), row.GetFieldValue<DateTimeOffset?>(1)),
            timetable.Id
        );
        var isKnown = sources.ToDictionary().TryGetValue(message.Source, out var newest);
        Check.That(
            isKnown || sources.Count < SeatsLimits.RealtimeSources,
            "source",
            $"would be one more than the {SeatsLimits.RealtimeSources} that a timetable may have."
        );
        if (IsOlder(message.SentAt, newest))
            return false;

        await context.Session.ExecuteAsync(
            """
            INSERT INTO realtime_sources (timetable, source, newest_at) VALUES ($1, $2, $3)
            ON CONFLICT (timetable, source) DO UPDATE SET newest_at = $3
            """,
            timetable.Id,
            message.Source,
            message.SentAt ?? newest
        );
        return true;
    }

    private async Task WithdrawIfGoneAsync(RunState run)
    {
        var definition = run.Definition;
        if (
            definition is not { Realtime: { } update, IsCancelled: false, IgnoresRealtime: false }
            || definition.Timetable != timetable.Id
            || update.Source != message.Source
        )
            return;

        var isMentioned = message.ByRun.Contains(run.Id) || message.KeptRunIds.Contains(run.Id);
        if (!isMentioned && (!message.IsDifferential || message.DeletedEntities.Contains(update.Entity)))
            await ChangeAsync(run, RunPredictions.Withdraw(definition, context.Now));
    }

    /// <returns>Null if the news is to change nothing.</returns>
    private async Task<RunState?> FindRunAsync(List<TripNews> news)
    {
        var first = news[0];
        var run = await RunFinder.FindStoredAsync(context.Batch, first.RunId);

        // A train on time that nobody has booked needs no row.
        if (run is null && news.TrueForAll(SaysNothing))
            return null;

        if (
            run is null
            && first.AddedRun is { } addedRun
            && await RunStore.TryInsertAsync(context.Batch, context.Operation, addedRun)
        )
        {
            added.Add(addedRun.Id);
            run = await context.Batch.FindInsertedAsync(addedRun.Id);
        }

        run ??= await runs.FindAsync(context, first.RunId);
        if (WhyIgnored(run?.Definition, first) is not { } reason)
            return run;

        ignored.Add(new SkippedTrip(Check.Shorten(first.Trip.Trip), reason) { Entity = first.Entity });
        return null;
    }

    private string? WhyIgnored(RunDefinition? run, TripNews news) =>
        run switch
        {
            null => "The timetable has no such trip on that date and at that start time.",
            { IsAdded: false } when timetable.FindTrip(news.Trip) is null =>
                "The timetable has no such trip on that date, and its id belongs to another train.",
            { IsCancelled: true } => "An operator has cancelled its run.",
            { IgnoresRealtime: true } => "An operator has told its run to ignore realtime updates.",
            _ when IsOlder(news.MeasuredAt, run.Realtime?.MeasuredAt) =>
                "A newer update of this trip has been applied.",
            _ => null,
        };

    private async Task ChangeAsync(RunState run, RunDefinition changed)
    {
        var before = run.Definition;
        var isSame = changed.Calls.SequenceEqual(before.Calls) && changed with { Calls = before.Calls } == before;
        if (isSame || !await RunChanges.ApplyAsync(context, run, changed, "delayed"))
            return;

        if (before.Status == changed.Status)
            delayed.Add(run.Id);
        else
            (changed.Status == RunStatus.OnSale ? restored : cancelled).Add(run.Id);
    }

    private sealed class TouchedRuns
    {
        public HashSet<string> Ids { get; } = [];
    }
}
