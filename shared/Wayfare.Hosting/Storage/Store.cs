using Microsoft.EntityFrameworkCore;
using Npgsql;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>One service's database.</summary>
public abstract class Store(string service, Databases databases, TimeProvider clock)
{
    internal const int MaxAttempts = 6;

    public string Service { get; } = service;

    public NpgsqlDataSource Database { get; } = databases[service];

    public TimeProvider Clock { get; } = clock;

    internal Wakeup RelayWakeup { get; } = new();

    internal Wakeup TimerWakeup { get; } = new();

    internal abstract Task MigrateAsync();

    /// <summary>Whether a failed transaction is known to have stored nothing, and may well succeed now.</summary>
    internal static bool IsWorthRepeating(Exception error, Work work, int attempt) =>
        DatabaseFault.IsLostRace(error) ? attempt < MaxAttempts : attempt == 1 && DatabaseFault.IsOutage(error) && !work.MayHaveCommitted;
}

public sealed class Store<TDb>(string service, Databases databases, TimeProvider clock) : Store(service, databases, clock)
    where TDb : DbContext
{
    private readonly DbContextOptionsBuilder<TDb> readOptions = Databases.Options<TDb>(databases[service]).UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);

    /// <summary>A context for queries, which the caller disposes.</summary>
    public TDb Read() => Databases.Create(readOptions);

    /// <summary>
    /// Runs a use case in one transaction with its events, timers and inbox row. A refusal stores only the inbox row.
    /// The use case runs again if it loses a race, so it must have no effect outside the transaction.
    /// </summary>
    public async Task<Answer> WriteAsync(Operation operation, Func<Work<TDb>, Task<Answer>> useCase)
    {
        for (var attempt = 1; ; attempt++)
        {
            await using var work = new Work<TDb>(this) { Operation = operation };
            try
            {
                await work.BeginAsync();
                if (operation.InboxKey is { } key)
                {
                    await work.LockAsync(key.ToString());
                    if ((await Inbox.FindAsync(work.Connection, [key])).TryGetValue(key, out var first))
                        return operation.Repeat(first);
                    await work.MarkUndoPointAsync();
                }

                var answer = await useCase(work);
                if (answer.IsRefusal && (operation.InboxKey is null || answer.Status is 429 or >= 500))
                    return answer;
                if (answer.IsRefusal)
                    await work.UndoAsync();
                work.Remember(answer);
                await work.CommitAsync();
                return answer;
            }
            catch (Exception error) when (IsWorthRepeating(error, work, attempt))
            {
                // Nothing was stored.
            }
        }
    }

    /// <summary>Gives a POST that stores nothing the same answer when it is repeated.</summary>
    public async Task<Answer> RememberAsync(Operation operation, Func<Task<Answer>> useCase)
    {
        var answer = await useCase();
        return operation.InboxKey is null ? answer : await WriteAsync(operation, _ => Task.FromResult(answer));
    }

    internal override async Task MigrateAsync()
    {
        await Databases.MigrateAsync<PlatformDb>(Database);
        await Databases.MigrateAsync<TDb>(Database);
    }
}
