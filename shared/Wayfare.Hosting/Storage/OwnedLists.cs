using System.Globalization;
using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>A stored booking, order or tour.</summary>
public interface IOwnedRow
{
    string Id { get; }

    string Owner { get; }

    string? Reference { get; }
}

/// <summary>Lists what a key owns: in id order, or in the order of change for reconciliation.</summary>
public static class OwnedLists
{
    /// <param name="rows">The table, with the route's own filters. Ownership, reference and paging are added here.</param>
    public static async Task<Answer> ListAsync<TDb, TRow, TView>(this Store<TDb> store, ListRequest list, Func<TDb, IQueryable<TRow>> rows, Func<TRow, TView> view)
        where TDb : DbContext
        where TRow : class, IOwnedRow
    {
        var (head, _, pruned) = await Outbox.PositionsAsync(store.Database);
        await using var db = store.Read();
        var query = rows(db);
        var owner = list.Caller.Role == Role.Seller ? list.Caller.Owner : null;
        if (owner is not null)
            query = query.Where(row => row.Owner == owner);
        if (list.Reference is { } reference)
            query = query.Where(row => row.Reference == reference);
        if (list.ChangedSince is not { } since)
        {
            var found = await query.Where(row => row.Id.CompareTo(list.After) > 0).OrderBy(row => row.Id).Take(list.Limit + 1).ToListAsync();
            return Answer.Ok(list.PageOf(found, row => row.Id, view) with { ChangeCursor = Text(head) });
        }

        since = Math.Max(since, ListRequest.Number(list.After, "cursor") ?? 0);
        if (since < pruned)
            return Problem.Of(410, "cursor-expired", "Changes that old are no longer kept. List everything, and go on from that answer's changeCursor.");
        var changes = await store.Database.QueryAsync(
            "SELECT position, subject_id FROM outbox WHERE position > $1 AND position <= $2 AND ($3::text IS NULL OR owner = $3) ORDER BY position LIMIT $4",
            row => (Position: row.GetInt64(0), Id: row.GetString(1)), since, head, owner, list.Limit);
        var ids = changes.Select(change => change.Id).Distinct().ToList();
        var changed = await query.Where(row => ids.Contains(row.Id)).ToDictionaryAsync(row => row.Id);
        var reached = changes.Count == list.Limit ? changes[^1].Position : head;
        var items = ids.Where(changed.ContainsKey).Select(id => view(changed[id]));
        return Answer.Ok(new Page<TView>([.. items], reached < head ? ListRequest.CursorAt(Text(reached)) : null) { ChangeCursor = Text(reached) });
    }

    private static string Text(long position) => position.ToString(CultureInfo.InvariantCulture);
}
