using Wayfare.Hosting;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Gtfs;
using Wayfare.Seats.Lifecycle;
using Wayfare.Seats.Matching;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Timetables;

/// <summary>
/// Brings stored runs in line with their timetable, a few at a time, and never loses a ticket. Which train each run is
/// was settled with the import, so sales can go on meanwhile.
/// </summary>
internal sealed class TimetableRefresh(ServiceDatabase<SeatsDb> database, TimetableCache timetables, RunFinder runs)
{
    private const int RunsPerTransaction = 32;

    private static readonly TimeSpan FallbackDelay = TimeSpan.FromSeconds(10);

    /// <summary>The timer finishes the job if this process dies after the commit.</summary>
    public static void Schedule(UnitOfWork unitOfWork, Operation operation, string timetableId) =>
        unitOfWork.SetTimer(SeatsTimers.TimetableRefresh, timetableId, unitOfWork.Now + FallbackDelay, operation);

    public async Task RefreshRunsAsync(Operation request, string timetableId)
    {
        if (await timetables.FindAsync(timetableId) is not { } timetable)
            return;

        var operation = request with { Idempotency = null };
        var stored = await RunStore.ListAsync(database.DataSource, timetableId, database.Clock.GetUtcNow());

        // Most runs are only renumbered, and their tickets need not even be loaded.
        var outdatedIds = stored
            .Where(run => IsOutdated(run, timetable))
            .Select(run => timetable.Names.Merges.GetValueOrDefault(run.Id, run.Id))
            .Distinct();
        foreach (var chunk in outdatedIds.Chunk(RunsPerTransaction))
            await runs.WriteAsync(operation, chunk, context => RefreshChunkAsync(context, timetableId, chunk));
    }

    private static bool IsOutdated(RunDefinition run, Timetable timetable)
    {
        if (run.SameAs is not null)
            return false;

        if (timetable.Names.Merges.ContainsKey(run.Id))
            return true;

        if (run.IsCancelled)
            return false;

        if (RunRevision.WithdrawalOf(run, timetable) != run.Withdrawal)
            return true;

        return timetable.DefinitionOf(run.Id) is { Withdrawal: null } planned
            && (!RunRevision.HasCallsOf(run, planned) || run.Name != planned.Name || run.IsAdded);
    }

    private static async Task RefreshAsync(RunContext context, RunState run, Timetable timetable)
    {
        var stored = run.Definition;
        if (!IsOutdated(stored, timetable) || timetable.Names.Merges.ContainsKey(run.Id))
            return;

        // A run that is off sale stays as it was sold.
        if (timetable.DefinitionOf(run.Id) is not { Withdrawal: null } planned)
        {
            await RunChanges.ApplyAsync(
                context,
                run,
                stored with
                {
                    Withdrawal = RunRevision.WithdrawalOf(stored, timetable),
                },
                "new-timetable"
            );
            return;
        }

        var renamed = stored with { Name = planned.Name, Number = planned.Number, Withdrawal = null, IsAdded = false };
        if (RunRevision.HasCallsOf(stored, planned))
        {
            await RunChanges.ApplyAsync(context, run, renamed, "new-timetable", alwaysPublishes: true);
            return;
        }

        var revision = RunRevision.Of(renamed, planned.Calls, run.BookedCalls());
        var changed = revision.Run;
        if (!changed.IsCharted)
            context.SetTimer(SeatsTimers.Chart, run.Id, changed.ChartAt);

        await RunChanges.ApplyAsync(context, run, changed, "new-timetable", revision.Map);
    }

    private async ValueTask<Outcome<Unit>> RefreshChunkAsync(RunContext context, string timetableId, string[] runIds)
    {
        var timetable = (await timetables.FindAsync(timetableId, context.Batch))!;
        foreach (var id in runIds)
        {
            var run = (await context.FindStoredRunAsync(id))!;
            await RefreshAsync(context, run, timetable);

            // A linked run goes on sale in the transaction in which it takes over the other's tickets.
            foreach (var merge in timetable.Names.Merges.Where(merge => merge.Value == id))
            {
                if (await context.FindStoredRunAsync(merge.Key) is { Definition.SameAs: null } other)
                    await RunMerge.MoveAsync(context, other, run);
            }
        }

        return Outcome.Done;
    }
}
