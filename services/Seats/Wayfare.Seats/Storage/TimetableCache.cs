using System.Collections.Concurrent;
using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;
using Wayfare.Seats.Gtfs;

namespace Wayfare.Seats.Storage;

/// <summary>
/// Keeps each stored feed parsed, and checks its version at every use, since another copy may have replaced it.
/// </summary>
internal sealed class TimetableCache(ServiceDatabase<SeatsDb> database) : IDisposable
{
    private readonly ConcurrentDictionary<string, Timetable> loaded = new();
    private readonly SemaphoreSlim loading = new(1);

    public bool IsLoaded(string id) => loaded.ContainsKey(id);

    public void Keep(Timetable timetable) => loaded[timetable.Id] = timetable;

    public async Task<List<Timetable>> AllAsync()
    {
        var all = new List<Timetable>();
        var versions = await database.DataSource.QueryAsync("SELECT id, version FROM timetables ORDER BY id", row =>
            (row.GetString(0), row.GetInt64(1))
        );
        foreach (var (id, version) in versions)
            all.Add(await LoadAsync(id, version));
        return all;
    }

    /// <param name="unitOfWork">If given, the timetable cannot be replaced before this transaction ends.</param>
    public async Task<Timetable?> FindAsync(string id, UnitOfWork? unitOfWork = null)
    {
        const string Query = "SELECT version FROM timetables WHERE id = $1";
        var versions = unitOfWork is null
            ? await database.DataSource.QueryAsync(Query, row => row.GetInt64(0), id)
            : await unitOfWork.Session.QueryAsync($"{Query} FOR SHARE", row => row.GetInt64(0), id);
        return versions is [var version] ? await LoadAsync(id, version) : null;
    }

    /// <summary>The version that a transaction sees now, which may be replaced at any time.</summary>
    public async Task<Timetable?> PeekAsync(string id, DatabaseSession session)
    {
        var versions = await session.QueryAsync(
            "SELECT version FROM timetables WHERE id = $1",
            row => row.GetInt64(0),
            id
        );
        return versions is [var version] ? await LoadAsync(id, version) : null;
    }

    public void Dispose() => loading.Dispose();

    private async Task<Timetable> LoadAsync(string id, long version)
    {
        if (loaded.TryGetValue(id, out var timetable) && timetable.Version == version)
            return timetable;
        await loading.WaitAsync();
        try
        {
            if (loaded.TryGetValue(id, out timetable) && timetable.Version == version)
                return timetable;
            await using var db = database.CreateReadContext();
            var row = (await db.Timetables.FindAsync(id))!;
            var feed = FeedReader.Read(FeedFiles.InZip(id, new MemoryStream(row.Feed)));
            timetable = new Timetable(id, row.Version, feed, row.ShiftDays, StoredJson.Read<TimetableTrain>(row.Train))
            {
                Names = row.Names is null ? RunNames.None : StoredJson.Read<StoredRunNames>(row.Names).ToNames(),
                IsRetired = row.Retired,
            };
            loaded[id] = timetable;
            return timetable;
        }
        finally
        {
            loading.Release();
        }
    }
}
