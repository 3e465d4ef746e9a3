using Microsoft.EntityFrameworkCore;

namespace Wayfare.Hosting;

/// <summary>How the things that a <see cref="Writer{TDb, TState}"/> owns (runs, fleets) are loaded and stored.</summary>
public interface ILedger<TDb, TState>
    where TDb : DbContext
    where TState : class
{
    /// <summary>A table with a row for each of them, and the columns <c>id text</c> and <c>version bigint</c>. Only the writer sets the version.</summary>
    string Table { get; }

    /// <summary>Reads these from the database. Every one of them has its row.</summary>
    Task<IReadOnlyDictionary<string, TState>> LoadAsync(Work<TDb> work, IReadOnlyList<string> ids);

    /// <summary>Writes what a batch changed, through <c>turn.Defer</c> or <c>turn.Db</c>.</summary>
    Task SaveAsync(Turn<TDb, TState> turn, IReadOnlyList<TState> changed);
}
