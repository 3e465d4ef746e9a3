using Wayfare.Seats.Timetables;

namespace Wayfare.Seats.Runs;

/// <summary>Finds runs by id. A timetable's run gets its row when it is first changed; until then it is made afresh for each read.</summary>
internal sealed class RunFinder(RunWriter writer, TimetableCache timetables)
{
    public async Task<Answer> ReadAsync(string runId, Func<RunState, Answer> read)
    {
        if (await writer.ReadAsync([runId], async turn => await turn.FindAsync(runId) is { } run ? read(run) : null) is { } answer)
            return answer;
        return TripRunId.Parse(runId) is { } trip && (await timetables.FindAsync(trip.Timetable))?.DefinitionOf(trip) is { } definition
            ? read(new RunState(definition))
            : Problem.NotFound("run", runId);
    }

    /// <summary>Queues a change to one run.</summary>
    public Task<Answer> WriteAsync(Operation operation, string runId, Func<RunTurn, RunState, ValueTask<Answer>> decide) =>
        WriteAsync(operation, [runId], async turn => await FindAsync(turn, runId) is { } run ? await decide(turn, run) : Problem.NotFound("run", runId));

    public async Task<Answer> WriteAsync(Operation operation, IReadOnlyList<string> runIds, Func<RunTurn, ValueTask<Answer>> decide)
    {
        // Reading a feed takes a while, and must not hold up the writer.
        foreach (var id in runIds)
        {
            if (TripRunId.TimetableOf(id) is { } timetable && !timetables.IsLoaded(timetable))
                await timetables.FindAsync(timetable);
        }

        return await writer.WriteAsync(operation, runIds, decide);
    }

    public async ValueTask<RunState?> FindAsync(RunTurn turn, string runId)
    {
        if (await turn.FindAsync(runId) is { } run)
            return run;
        if (TripRunId.Parse(runId) is not { } trip || (await timetables.FindAsync(trip.Timetable, turn))?.DefinitionOf(trip) is not { } definition)
            return null;
        await RunLedger.TryInsertAsync(turn, definition);
        turn.Forget(runId);
        return await turn.FindAsync(runId);
    }
}
