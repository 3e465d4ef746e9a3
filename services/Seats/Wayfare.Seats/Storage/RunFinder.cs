using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Storage;

/// <summary>
/// Finds runs by id. A timetable's run gets its row when it is first changed; until then it is made afresh for each
/// read.
/// </summary>
internal sealed class RunFinder(BatchWriter<SeatsDb, RunState> writer, TimetableCache timetables)
{
    /// <param name="read">Runs between two decisions. Its result must not point into the run's state.</param>
    public async Task<Outcome<T>> ReadAsync<T>(string runId, Func<RunState, T> read)
    {
        var stored = await writer.ReadAsync<T>([runId], async batch =>
            await batch.FindAsync(runId) is { } run ? read(run) : Refusal.NotFound("run", runId)
        );
        if (stored.Refusal is not { Kind: RefusalKind.NotFound })
            return stored;

        var planned = await FindInTimetableAsync(runId, unitOfWork: null);
        return planned is null ? stored : read(new RunState(planned));
    }

    /// <summary>Queues a change to one run.</summary>
    public Task<Outcome<T>> WriteAsync<T>(
        Operation operation,
        string runId,
        Func<RunContext, RunState, ValueTask<Outcome<T>>> decide
    ) => WriteAsync<T>(operation, [runId], async context =>
        {
            if (await FindAsync(context, runId) is not { } run)
                return Refusal.NotFound("run", runId);

            return await decide(context, run);
        });

    /// <summary>Queues a change to several runs, which are locked together.</summary>
    public async Task<Outcome<T>> WriteAsync<T>(
        Operation operation,
        IReadOnlyList<string> runIds,
        Func<RunContext, ValueTask<Outcome<T>>> decide
    )
    {
        // Reading a feed takes a while, and must not hold up the writer.
        foreach (var id in runIds)
        {
            if (TripRunId.TimetableOf(id) is { } timetable && !timetables.IsLoaded(timetable))
                await timetables.FindAsync(timetable);
        }

        return await writer.WriteAsync(operation, runIds, batch => decide(new RunContext(batch, operation)));
    }

    /// <summary>Finds a run in order to change it, and so gives a timetable's run its row.</summary>
    public async ValueTask<RunState?> FindAsync(RunContext context, string runId)
    {
        if (await context.FindStoredRunAsync(runId) is { } run)
            return run;

        if (await FindInTimetableAsync(runId, context.Batch) is not { } planned)
            return null;

        await RunStore.TryInsertAsync(context.Batch, context.Operation, planned);
        return await context.Batch.FindInsertedAsync(runId);
    }

    /// <summary>Finds the run and the legs of each segment of a request.</summary>
    public async ValueTask<Outcome<RunSegment[]>> ResolveAsync(RunContext context, IReadOnlyList<Segment> requested)
    {
        var segments = new RunSegment[requested.Count];
        for (var i = 0; i < segments.Length; i++)
        {
            if (await FindAsync(context, requested[i].RunId) is not { } run)
                return Refusal.NotFound("run", requested[i].RunId);

            segments[i] = new RunSegment(run, run.Definition.LegsOf(requested[i], $"segments[{i}]."));
        }

        return segments;
    }

    private async Task<RunDefinition?> FindInTimetableAsync(string runId, UnitOfWork? unitOfWork)
    {
        if (TripRunId.Parse(runId) is not { } trip)
            return null;

        var timetable = await timetables.FindAsync(trip.Timetable, unitOfWork);
        return timetable?.DefinitionOf(trip);
    }
}
