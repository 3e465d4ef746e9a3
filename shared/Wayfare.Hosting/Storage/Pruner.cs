using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>Deletes sent events, inbox rows and booking links once their time is up, a bounded slice at a time.</summary>
internal sealed class Pruner(Store store, IConfiguration configuration) : BackgroundService
{
    private const int SliceRows = 5000;

    private readonly TimeSpan retention = configuration.Seconds("WAYFARE_RETENTION_SECONDS", TimeSpan.FromDays(7));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var ticks = new PeriodicTimer(TimeSpan.FromSeconds(Math.Clamp(retention.TotalSeconds, 1, 60)));
        while (await ticks.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                var more = true;
                while (more && !stoppingToken.IsCancellationRequested)
                    more = await PruneSliceAsync(store.Clock.GetUtcNow()) > 0;
            }
            catch (Exception error) when (DatabaseFault.IsOutage(error))
            {
                // The next tick catches up.
            }
        }
    }

    private async Task<int> PruneSliceAsync(DateTimeOffset now) =>
        await store.Database.ExecuteAsync(
            """
            WITH reach AS (
                SELECT max(position) AS position FROM (SELECT position, occurred_at FROM outbox ORDER BY position LIMIT $2) AS oldest
                WHERE occurred_at < $1 AND position <= (SELECT sent FROM outbox_cursor)),
            gone AS (DELETE FROM outbox WHERE position <= (SELECT position FROM reach))
            UPDATE outbox_cursor SET pruned = reach.position FROM reach WHERE reach.position > pruned
            """,
            now - retention,
            SliceRows)
        + await store.Database.ExecuteAsync("DELETE FROM inbox WHERE key = ANY(ARRAY(SELECT key FROM inbox WHERE received_at < $1 LIMIT $2))", now - retention, SliceRows)
        + await store.Database.ExecuteAsync(
            "DELETE FROM booking_links WHERE booking_id = ANY(ARRAY(SELECT booking_id FROM booking_links WHERE keep_until < $1 LIMIT $2))", now, SliceRows);
}
