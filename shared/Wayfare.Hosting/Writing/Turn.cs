using Microsoft.EntityFrameworkCore;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>The transaction of one batch, with the state that it has locked and checked against the stored version.</summary>
public sealed class Turn<TDb, TState> : Work<TDb>
    where TDb : DbContext
    where TState : class
{
    private readonly ILedger<TDb, TState> ledger;
    private readonly StateCache<TState> cache;
    private readonly bool readOnly;
    private readonly Dictionary<string, CachedState<TState>?> held = [];
    private readonly HashSet<string> changed = [];
    private object? scratch;

    internal Turn(Store store, ILedger<TDb, TState> ledger, StateCache<TState> cache, bool readOnly)
        : base(store) => (this.ledger, this.cache, this.readOnly) = (ledger, cache, readOnly);

    /// <summary>The current state, or null if there is no such row. An id that the request did not name is locked now.</summary>
    public async ValueTask<TState?> FindAsync(string id)
    {
        if (!held.ContainsKey(id))
            await HoldAsync([id]);
        return held[id]?.State;
    }

    /// <summary>Says that the state was changed, so that it is saved and other copies reload it.</summary>
    public void MarkChanged(string id) => changed.Add(id);

    /// <summary>Looks again for a row that this transaction has just inserted.</summary>
    public void Forget(string id)
    {
        if (held.GetValueOrDefault(id) is null)
            held.Remove(id);
    }

    /// <summary>One object that lives as long as the batch, for rows that its requests share.</summary>
    public T Scratch<T>()
        where T : class, new() => (T)(scratch ??= new T());

    internal async Task HoldAsync(string[] ids)
    {
        if (ids.Length == 0)
            return;

        // Id order keeps two copies from waiting for each other.
        var stored = await Connection.QueryAsync(
            $"SELECT id, version FROM {ledger.Table} WHERE id = ANY($1){(readOnly ? "" : " ORDER BY id FOR NO KEY UPDATE")}",
            row => (Id: row.GetString(0), Version: row.GetInt64(1)),
            [ids]);
        var stale = stored.Where(row => cache.Find(row.Id)?.Version != row.Version).Select(row => row.Id).ToList();
        var loaded = stale.Count > 0 ? await ledger.LoadAsync(this, stale) : null;
        foreach (var id in ids)
            held[id] = null;
        foreach (var (id, version) in stored)
            held[id] = cache.Keep(id, loaded?.GetValueOrDefault(id), version, Now);
    }

    internal override async Task CommitAsync()
    {
        await ledger.SaveAsync(this, [.. changed.Select(id => held[id]!.State)]);
        if (changed.Count > 0)
            Defer(Sql.Statement($"UPDATE {ledger.Table} SET version = version + 1 WHERE id = ANY($1)", [changed.ToArray()]));
        await base.CommitAsync();
        foreach (var id in changed)
            held[id]!.Version++;
    }

    /// <summary>After a failure, memory may be ahead of the database.</summary>
    internal void DropState()
    {
        foreach (var id in held.Keys)
            cache.Drop(id);
    }
}
