using Npgsql;
using Wayfare.Data;

namespace Wayfare.Hosting;

/// <summary>
/// A timer to set, or to clear if it has no time. It carries on the trace and correlation id of the request that set
/// it.
/// </summary>
internal sealed record TimerChange(
    string Kind,
    string Subject,
    DateTimeOffset? DueAt,
    string? CorrelationId = null,
    string? TraceParent = null
)
{
    public const string OnConflict = """
        ON CONFLICT (kind, subject) DO UPDATE SET due_at = excluded.due_at, token = excluded.token,
            correlation_id = coalesce(excluded.correlation_id, timers.correlation_id), trace_parent = excluded.trace_parent
        """;

    public static IEnumerable<NpgsqlBatchCommand> Statements(IReadOnlyCollection<TimerChange> changes)
    {
        var cleared = changes.Where(change => change.DueAt is null).ToList();
        if (cleared.Count > 0)
        {
            yield return Sql.Statement(
                "DELETE FROM timers USING unnest($1, $2) AS cleared (kind, subject) WHERE timers.kind = cleared.kind AND timers.subject = cleared.subject",
                cleared.Select(change => change.Kind).ToArray(),
                cleared.Select(change => change.Subject).ToArray()
            );
        }

        var set = changes.Where(change => change.DueAt is not null).ToList();
        if (set.Count > 0)
        {
            yield return Sql.Statement(
                $"INSERT INTO timers (kind, subject, due_at, correlation_id, trace_parent, token) SELECT *, gen_random_uuid() FROM unnest($1, $2, $3, $4, $5) {OnConflict}",
                set.Select(change => change.Kind).ToArray(),
                set.Select(change => change.Subject).ToArray(),
                set.Select(change => change.DueAt.GetValueOrDefault().UtcDateTime).ToArray(),
                set.Select(change => change.CorrelationId).ToArray(),
                set.Select(change => change.TraceParent).ToArray()
            );
        }
    }
}
