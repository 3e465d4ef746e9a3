using System.Diagnostics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;
using Wayfare.Data;

namespace Wayfare.Messaging;

/// <summary>Where a relay sends its batches. It returns only once every message is safe there.</summary>
public interface IEventSink : IAsyncDisposable
{
    Task SendAsync(IReadOnlyList<OutboxMessage> messages, CancellationToken cancellation);
}

/// <summary>Sends one service's outbox in order, and moves the cursor only after the sink has confirmed.</summary>
/// <param name="shouldGiveWay">
/// Whether customers are queueing for the cores that the sink also uses. Events can wait in the outbox, and they
/// cannot.
/// </param>
public sealed class OutboxRelay(
    string service,
    NpgsqlDataSource database,
    WakeSignal signal,
    IEventSink sink,
    Func<bool> shouldGiveWay,
    ILogger<OutboxRelay> log
) : BackgroundService
{
    private const int RestsPerBatchInARush = 9;
    private const int MaxRests = 20;
    private const int BatchSize = 500;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);

    // Shorter than the time after which PostgreSQL ends an idle transaction.
    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(8);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using var owned = sink;
        var failing = false;
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                var started = Stopwatch.GetTimestamp();
                var sent = await SendBatchAsync(stoppingToken);
                await GiveWayAsync(Stopwatch.GetElapsedTime(started) * RestsPerBatchInARush, stoppingToken);
                if (sent < BatchSize)
                    await signal.WaitAsync(PollInterval, stoppingToken);
                failing = false;
            }
            catch (Exception error)
            {
                if (!failing && !stoppingToken.IsCancellationRequested)
                    log.LogWarning("The events of {Service} wait in its outbox: {Cause}", service, error.Message);
                failing = true;
                await Task.Delay(PollInterval, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task GiveWayAsync(TimeSpan wanted, CancellationToken stopping)
    {
        var step = TimeSpan.FromMilliseconds(100);
        for (var rests = 0; rests < Math.Min(MaxRests, wanted / step) && shouldGiveWay(); rests++)
            await Task.Delay(step, stopping);
    }

    private async Task<int> SendBatchAsync(CancellationToken stopping)
    {
        await using var connection = await database.OpenConnectionAsync(stopping);
        await using var transaction = await connection.BeginTransactionAsync(stopping);

        // The row lock leaves the work to one copy of the service at a time.
        var cursor = await connection.QueryAsync(
            "SELECT sent FROM outbox_cursor WHERE sent < (SELECT max(position) FROM outbox) FOR UPDATE SKIP LOCKED",
            row => row.GetInt64(0)
        );
        if (cursor.Count == 0)
            return 0;
        var batch = await connection.QueryAsync(
            $"SELECT {Outbox.Columns} FROM outbox WHERE position > $1 ORDER BY position LIMIT $2",
            Outbox.Read,
            cursor[0],
            BatchSize
        );
        if (batch.Count == 0)
            return 0;

        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        timeout.CancelAfter(SendTimeout);
        await sink.SendAsync(batch, timeout.Token);

        // A cursor lost in a crash only repeats messages, so it need not wait for the disk.
        await connection.ExecuteAsync("SET LOCAL synchronous_commit = off");
        await connection.ExecuteAsync("UPDATE outbox_cursor SET sent = $1", batch[^1].Position);
        await transaction.CommitAsync(CancellationToken.None);
        return batch.Count;
    }
}
