using System.Data;
using System.Threading.Channels;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Wayfare.Input;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>
/// The single writer with group commit. It takes every waiting request, locks the rows they name, reloads what another
/// copy has changed, decides them one by one in memory, commits once, and only then answers.
/// </summary>
public sealed class Writer<TDb, TState>(Store<TDb> store, ILedger<TDb, TState> ledger) : BackgroundService
    where TDb : DbContext
    where TState : class
{
    private const int MaxWaiting = 4096;
    private const int MaxBatch = 512;
    private const int MinBatchToSplit = 64;

    private readonly Channel<Job> waiting = Channel.CreateBounded<Job>(new BoundedChannelOptions(MaxWaiting) { SingleReader = true });
    private readonly StateCache<TState> cache = new();

    /// <summary>
    /// Queues a decision. It shares its transaction with others, so it must refuse, or throw <see cref="BadInputException"/>,
    /// before it changes anything. It may run more than once, each time on freshly loaded state.
    /// </summary>
    /// <param name="ids">What it will need, so that the batch locks and loads all of it at once.</param>
    public Task<Answer> WriteAsync(Operation operation, IReadOnlyList<string> ids, Func<Turn<TDb, TState>, ValueTask<Answer>> decide) =>
        Enqueue(new Job(operation, ids, decide, IsRead: false));

    /// <summary>Reads current state between two decisions. The result must not point into that state.</summary>
    public async Task<T> ReadAsync<T>(IReadOnlyList<string> ids, Func<Turn<TDb, TState>, ValueTask<T>> read)
    {
        T result = default!;
        BadInputException? bad = null;
        await Enqueue(new Job(Operation.Internal(), ids, ReadIntoResultAsync, IsRead: true));
        return bad is null ? result : throw bad;

        async ValueTask<Answer> ReadIntoResultAsync(Turn<TDb, TState> turn)
        {
            try
            {
                result = await read(turn);
            }
            catch (BadInputException error)
            {
                bad = error;
            }

            return Answer.Done;
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => DatabaseThread.RunAsync($"{store.Service} writer", () =>
    {
        // What was queued before the stop is still decided.
        using var stop = stoppingToken.Register(() => waiting.Writer.TryComplete());
        var batch = new List<Job>(MaxBatch);
        while (waiting.Reader.WaitToReadAsync(CancellationToken.None).AsTask().Result)
        {
            // Half of those in play at a time: one half is answered and asks again while the other's commit is under way.
            var size = Math.Clamp((batch.Count + waiting.Reader.Count) / 2, MinBatchToSplit, MaxBatch);
            batch.Clear();
            while (batch.Count < size && waiting.Reader.TryRead(out var job))
                batch.Add(job);
            SettleAsync(batch).Wait(CancellationToken.None);
            cache.Sweep(store.Clock.GetUtcNow());
        }
    });

    private Task<Answer> Enqueue(Job job) => waiting.Writer.TryWrite(job) ? job.Answered.Task : Task.FromException<Answer>(new OverloadedException());

    private async Task SettleAsync(List<Job> batch)
    {
        for (var attempt = 1; ; attempt++)
        {
            var readOnly = batch.TrueForAll(job => job.IsRead);
            var turn = new Turn<TDb, TState>(store, ledger, cache, readOnly);
            try
            {
                Answer[] answers;
                await using (turn)
                    answers = await DecideAsync(turn, batch, readOnly);
                for (var i = 0; i < batch.Count; i++)
                    batch[i].Answered.SetResult(answers[i]);
                return;
            }
            catch (Exception error)
            {
                turn.DropState();
                if (Store.IsWorthRepeating(error, turn, attempt))
                    continue;
                if (batch.Count == 1 || DatabaseFault.IsOutage(error))
                {
                    batch.ForEach(job => job.Answered.SetException(error));
                    return;
                }
            }

            // One request's fault must not fail the others: halve the batch until it stands alone.
            await SettleAsync(batch[..(batch.Count / 2)]);
            await SettleAsync(batch[(batch.Count / 2)..]);
            return;
        }
    }

    private static async Task<Answer[]> DecideAsync(Turn<TDb, TState> turn, List<Job> batch, bool readOnly)
    {
        // Reads lock nothing, so they need one snapshot of the version and the rows under it.
        await turn.BeginAsync(readOnly ? IsolationLevel.RepeatableRead : IsolationLevel.ReadCommitted);
        await turn.HoldAsync([.. batch.SelectMany(job => job.Ids).Distinct()]);
        var seen = await Inbox.FindAsync(turn.Connection, [.. batch.Select(job => job.Operation.InboxKey).OfType<Guid>()]);
        turn.ReadClock();
        var answers = new Answer[batch.Count];
        for (var i = 0; i < batch.Count; i++)
        {
            var operation = turn.Operation = batch[i].Operation;
            if (operation.InboxKey is { } key && seen.TryGetValue(key, out var first))
            {
                answers[i] = operation.Repeat(first);
                continue;
            }

            try
            {
                answers[i] = await batch[i].Decide(turn);
            }
            catch (BadInputException error)
            {
                answers[i] = Problem.Invalid(error);
                continue;
            }

            if (turn.Remember(answers[i]) is { } entry)
                seen[entry.Key] = entry;
        }

        if (!readOnly)
            await turn.CommitAsync();
        return answers;
    }

    private sealed record Job(Operation Operation, IReadOnlyList<string> Ids, Func<Turn<TDb, TState>, ValueTask<Answer>> Decide, bool IsRead)
    {
        public TaskCompletionSource<Answer> Answered { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
