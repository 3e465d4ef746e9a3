using Wayfare.Seats.Fares;
using Wayfare.Seats.Runs;

namespace Wayfare.Seats.Timetables;

internal sealed class TimetableDesk(Store<SeatsDb> store, TimetableCache cache, TimetableRefresh refresh)
{
    /// <summary>Stores a feed, or a new version of one. It is read in full first, so a bad one changes nothing.</summary>
    public async Task<Answer> ImportAsync(Operation operation, string id, byte[] zip, bool shift)
    {
        Check.That(id.Length is > 0 and <= 64 && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.') && id.Trim('.').Length > 0, "id", "takes up to 64 letters, digits, - _ and full stops.");
        var feed = FeedReader.Read(FeedFiles.InZip("the feed", new MemoryStream(zip)));
        Check.That(feed.Trips.Count > 0 && feed.FirstDate <= feed.LastDate, "the feed", $"has no trip that runs. {(feed.Broken is [var first, ..] ? first.Reason : "")}".Trim());
        var shiftDays = shift ? Timetable.ShiftToCover(feed, DateOnly.FromDateTime(feed.InstantAt(store.Clock.GetUtcNow().ToUnixTimeSeconds()).DateTime)) : 0;

        Timetable? imported = null;
        var answer = await store.WriteAsync(operation, async work =>
        {
            await work.LockAsync($"timetable {id}");
            var row = await work.Db.Timetables.FindAsync(id) ?? work.Db.Add(new TimetableRow { Id = id, Train = Document.Of(Timetable.DefaultTrain) }).Entity;
            imported = new Timetable(id, ++row.Version, feed, shiftDays, Document.Read<TimetableTrain>(row.Train));
            (row.Feed, row.ShiftDays, row.Summary) = (zip, shiftDays, Document.Of(imported.Summary()));
            work.SetTimer(TimetableRefresh.Timer, id, work.Now.AddSeconds(10));
            return new Answer(StatusCodes.Status201Created, row.Summary, $"/v1/timetables/{id}");
        });
        if (imported is null)
            return answer;

        // The caller should find sold runs up to date. The timer finishes the job if this process dies first.
        cache.Keep(imported);
        await refresh.RefreshRunsAsync(operation with { InboxKey = null }, id);
        return answer;
    }

    public Task<Answer> SetTrainAsync(Operation operation, string id, TimetableTrain train)
    {
        Trains.Validate(train.Coaches);
        Check.Range(train.ChartMinutesBefore, "chartMinutesBefore", 0, 30 * 24 * 60);
        return store.WriteAsync(operation, async work =>
        {
            await Tariffs.RequireAsync(work.Connection, train.Tariff ?? RunDefinition.DefaultTariff);
            await work.LockAsync($"timetable {id}");
            var found = await work.Connection.ExecuteAsync("UPDATE timetables SET train = $2, version = version + 1 WHERE id = $1", id, Document.Of(train));
            return found == 0 ? Problem.NotFound("timetable", id) : Answer.Ok(train);
        });
    }
}
