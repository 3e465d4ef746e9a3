using System.Collections.Concurrent;

namespace Wayfare.Seats.Timetables;

/// <summary>Keeps each stored feed parsed, and checks its version at every use, since another copy may have replaced it.</summary>
internal sealed class TimetableCache(Store<SeatsDb> store) : IDisposable
{
    private readonly ConcurrentDictionary<string, Timetable> loaded = new();
    private readonly SemaphoreSlim loading = new(1);

    public bool IsLoaded(string id) => loaded.ContainsKey(id);

    public void Keep(Timetable timetable) => loaded[timetable.Id] = timetable;

    public async Task<List<Timetable>> AllAsync()
    {
        var all = new List<Timetable>();
        foreach (var (id, version) in await store.Database.QueryAsync("SELECT id, version FROM timetables ORDER BY id", row => (row.GetString(0), row.GetInt64(1))))
            all.Add(await LoadAsync(id, version));
        return all;
    }

    /// <param name="work">If given, the timetable cannot be replaced before this transaction ends.</param>
    public async Task<Timetable?> FindAsync(string id, Work? work = null)
    {
        const string Query = "SELECT version FROM timetables WHERE id = $1";
        var version = await (work?.Connection.QueryAsync($"{Query} FOR SHARE", row => row.GetInt64(0), id) ?? store.Database.QueryAsync(Query, row => row.GetInt64(0), id));
        return version.Count == 0 ? null : await LoadAsync(id, version[0]);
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
            await using var db = store.Read();
            var row = (await db.Timetables.FindAsync(id))!;
            var feed = FeedReader.Read(FeedFiles.InZip(id, new MemoryStream(row.Feed)));
            return loaded[id] = new Timetable(id, row.Version, feed, row.ShiftDays, Document.Read<TimetableTrain>(row.Train));
        }
        finally
        {
            loading.Release();
        }
    }
}
