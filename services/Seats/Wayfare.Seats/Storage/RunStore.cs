using Wayfare.Data;
using Wayfare.Hosting;
using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Storage;

/// <summary>Loads runs, and stores a batch of changes with one statement a table.</summary>
internal sealed class RunStore : IStateStore<SeatsDb, RunState>
{
    public string Table => "runs";

    /// <summary>Adds a run's row at once, unless there is one.</summary>
    public static async Task<bool> TryInsertAsync(UnitOfWork unitOfWork, Operation operation, RunDefinition run)
    {
        var insertedRows = await unitOfWork.Session.ExecuteAsync(
            """
            INSERT INTO runs (id, schedule_version, starts_at, ends_at, document, timetable, version)
            VALUES ($1, $2, $3, $4, $5, $6, 0) ON CONFLICT DO NOTHING
            """,
            [.. ColumnsOf(run), run.Timetable]
        );
        if (insertedRows == 0)
            return false;

        unitOfWork.SetTimer(SeatsTimers.Chart, run.Id, run.ChartAt, operation);
        return true;
    }

    public async Task<IReadOnlyDictionary<string, RunState>> LoadAsync(
        UnitOfWork<SeatsDb> unitOfWork,
        IReadOnlyList<string> ids
    )
    {
        var definitions = await unitOfWork.Session.QueryAsync(
            "SELECT document FROM runs WHERE id = ANY($1)",
            StoredRun.ReadDefinition,
            ids
        );
        var runs = definitions.ToDictionary(run => run.Id, run => new RunState(run));
        await PlacementTable.LoadAsync(unitOfWork.Session, runs);
        await WaitlistTable.LoadAsync(unitOfWork.Session, runs);
        return runs;
    }

    public Task SaveAsync(WriteBatch<SeatsDb, RunState> batch, IReadOnlyList<RunState> changed)
    {
        foreach (var run in changed)
        {
            SaveDefinition(batch, run);
            WaitlistTable.Save(batch, run);
        }

        PlacementTable.Save(batch, changed);
        batch.GetScoped<BookingIdentityMap>().Save(batch);
        return Task.CompletedTask;
    }

    private static object?[] ColumnsOf(RunDefinition run) =>
        [
            run.Id,
            run.ScheduleVersion,
            run.Calls[0].Departure,
            run.Calls[^1].ExpectedArrival,
            StoredJson.ToBytes(StoredRun.From(run)),
        ];

    private static void SaveDefinition(UnitOfWork unitOfWork, RunState run)
    {
        if (ReferenceEquals(run.Definition, run.StoredDefinition))
            return;

        unitOfWork.Defer(
            Sql.Statement(
                "UPDATE runs SET schedule_version = $2, starts_at = $3, ends_at = $4, document = $5 WHERE id = $1",
                ColumnsOf(run.Definition)
            )
        );
        run.StoredDefinition = run.Definition;
    }
}
