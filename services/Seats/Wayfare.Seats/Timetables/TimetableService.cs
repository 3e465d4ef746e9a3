using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Gtfs;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Timetables;

internal sealed class TimetableService(
    ServiceDatabase<SeatsDb> database,
    TimetableCache cache,
    TimetableRefresh refresh
)
{
    private const string FeedName = "the feed";
    private static readonly TimeSpan RefreshFallbackDelay = TimeSpan.FromSeconds(10);

    /// <summary>
    /// Stores a feed, or a new version of one. It is read in full first, so a bad one changes nothing.
    /// </summary>
    public async Task<Outcome<TimetableSummary>> ImportAsync(Operation operation, string id, byte[] zip, bool shift)
    {
        Check.That(IsTimetableId(id), "id", "takes up to 64 letters, digits, - _ and full stops.");
        var feed = ReadFeed(zip);
        var localNow = feed.InstantAt(database.Clock.GetUtcNow().ToUnixTimeSeconds());
        var shiftDays = shift ? Timetable.ShiftToCover(feed, DateOnly.FromDateTime(localNow.DateTime)) : 0;

        Timetable? imported = null;
        var outcome = await database.WriteAsync<TimetableSummary>(operation, async unitOfWork =>
        {
            var row = await LockOrAddAsync(unitOfWork, id);
            row.Version++;
            imported = new Timetable(id, row.Version, feed, shiftDays, StoredJson.Read<TimetableTrain>(row.Train));

            var summary = imported.Summary();
            row.Feed = zip;
            row.ShiftDays = shiftDays;
            row.Summary = StoredJson.ToBytes(summary);
            unitOfWork.SetTimer(SeatsTimers.TimetableRefresh, id, unitOfWork.Now + RefreshFallbackDelay, operation);
            return summary;
        });

        // A repeated request imports nothing.
        if (imported is null)
            return outcome;

        // The caller should find sold runs up to date. The timer finishes the job if this process dies first.
        cache.Keep(imported);
        await refresh.RefreshRunsAsync(operation with { Idempotency = null }, id);
        return outcome;
    }

    public Task<Outcome<TimetableTrain>> SetTrainAsync(Operation operation, string id, TimetableTrain train)
    {
        Trains.Validate(train.Coaches);
        Check.Range(train.ChartMinutesBefore, "chartMinutesBefore", 0, SeatsLimits.ChartMinutesBefore);
        return database.WriteAsync<TimetableTrain>(operation, async unitOfWork =>
        {
            await TariffStore.GetAsync(unitOfWork.Session, train.Tariff ?? RunDefinition.DefaultTariff);
            await unitOfWork.LockAsync(LockNameOf(id));
            var updatedRows = await unitOfWork.Session.ExecuteAsync(
                "UPDATE timetables SET train = $2, version = version + 1 WHERE id = $1",
                id,
                StoredJson.ToBytes(train)
            );
            return updatedRows == 0 ? Refusal.NotFound("timetable", id) : train;
        });
    }

    public async Task<Outcome<Page<TimetableSummary>>> ListAsync(ListRequest list)
    {
        await using var db = database.CreateReadContext();
        var documents = await db.Timetables.Select(row => row.Summary).ToListAsync();
        return list.PageOf(documents.Select(StoredJson.Read<TimetableSummary>), summary => summary.Id);
    }

    public async Task<Outcome<TimetableSummary>> GetAsync(string id)
    {
        await using var db = database.CreateReadContext();
        var document = await db.Timetables.Where(row => row.Id == id).Select(row => row.Summary).SingleOrDefaultAsync();
        return document is null ? Refusal.NotFound("timetable", id) : StoredJson.Read<TimetableSummary>(document);
    }

    private static bool IsTimetableId(string id) =>
        id.Length <= 64
        && id.Trim('.').Length > 0
        && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.');

    private static Feed ReadFeed(byte[] zip)
    {
        var feed = FeedReader.Read(FeedFiles.InZip(FeedName, new MemoryStream(zip)));
        if (feed.Trips.Count > 0 && feed.FirstDate <= feed.LastDate)
            return feed;

        var firstFault = feed.Broken is [var first, ..] ? first.Reason : "";
        throw new BadInputException(FeedName, $"has no trip that runs. {firstFault}".Trim());
    }

    private static string LockNameOf(string id) => $"timetable {id}";

    private static async Task<TimetableRow> LockOrAddAsync(UnitOfWork<SeatsDb> unitOfWork, string id)
    {
        await unitOfWork.LockAsync(LockNameOf(id));
        if (await unitOfWork.Db.Timetables.FindAsync(id) is { } existing)
            return existing;

        var row = new TimetableRow { Id = id, Train = StoredJson.ToBytes(Timetable.DefaultTrain) };
        unitOfWork.Db.Add(row);
        return row;
    }
}
