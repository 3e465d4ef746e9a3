using Microsoft.Extensions.Hosting;
using Wayfare.Data;
using Wayfare.Dispatch.Domain;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Storage;

/// <summary>
/// Knows when no copy of Dispatch could hear its drivers. Every copy extends the latest row of <c>uptimes</c> each
/// second, and begins a new one if nobody has for a while. The gaps between the rows are the outages.
/// </summary>
internal sealed class OutageLog(ServiceDatabase<DispatchDb> database) : BackgroundService
{
    private const int KeptUptimes = 20;

    // Nothing is known of the time before the first row, which may have been an upgrade's pause.
    private const double AssumedFirstOutageSeconds = 900;

    private static readonly TimeSpan BeatInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ShortestOutage = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim oneAtATime = new(1);
    private volatile Beat? latest;

    /// <summary>
    /// The outages so far, earliest first. Null if this copy may itself have been cut off since it last looked.
    /// </summary>
    public IReadOnlyList<Period>? Current =>
        latest is { } beat && database.Clock.GetElapsedTime(beat.Timestamp) < ShortestOutage ? beat.Outages : null;

    public override void Dispose()
    {
        oneAtATime.Dispose();
        base.Dispose();
    }

    public async Task CatchUpAsync()
    {
        await oneAtATime.WaitAsync();
        try
        {
            if (latest is null || database.Clock.GetElapsedTime(latest.Timestamp) >= BeatInterval / 2)
                latest = await BeatAsync();
        }
        finally
        {
            oneAtATime.Release();
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            // A beat that fails is the outage, and the next that succeeds records it.
            await CatchUpAsync().WaitAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(BeatInterval, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<Beat> BeatAsync()
    {
        var timestamp = database.Clock.GetTimestamp();
        var now = database.Clock.GetUtcNow();

        // A running copy goes by the database's clock, so that setting its own forward is no outage.
        var continuesAfter = latest is null ? now - (2 * BeatInterval) : DateTimeOffset.UnixEpoch;
        await database.DataSource.ExecuteAsync(
            """
            WITH extended AS (
                UPDATE uptimes SET until = greatest(until, $1), checked_at = clock_timestamp()
                WHERE id = (SELECT max(id) FROM uptimes) AND until > $2 AND checked_at > clock_timestamp() - $3
                RETURNING id),
            pruned AS (DELETE FROM uptimes WHERE id <= (SELECT max(id) FROM uptimes) - $4)
            INSERT INTO uptimes (since, until, checked_at)
            SELECT $1, $1, clock_timestamp() WHERE NOT EXISTS (SELECT FROM extended)
            """,
            now,
            continuesAfter,
            ShortestOutage,
            KeptUptimes
        );
        var uptimes = await database.DataSource.QueryAsync(
            "SELECT since, until FROM uptimes ORDER BY id",
            row => new Period(
                row.GetFieldValue<DateTimeOffset>(0).ToSeconds(),
                row.GetFieldValue<DateTimeOffset>(1).ToSeconds()
            )
        );

        var ends = uptimes.Select(uptime => uptime.To).Prepend(uptimes[0].From - AssumedFirstOutageSeconds);
        var gaps = ends.Zip(uptimes, (end, next) => new Period(end, next.From));
        return new(timestamp, [.. gaps.Where(gap => gap.From < gap.To)]);
    }

    private sealed record Beat(long Timestamp, Period[] Outages);
}
