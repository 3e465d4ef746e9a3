using System.Text;
using Npgsql;
using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;

namespace Wayfare.ServiceDefaults;

/// <summary>Shows, replays and discards the messages in every service's error queue.</summary>
internal sealed class FailedMessageService(ServiceTables tables, ServiceDatabase<KeysDb> keysDatabase)
{
    private const string Columns = "id, name, message_id, correlation_id, reason, failed_at";

    public async Task<Outcome<Page<StuckMessage>>> ListAsync(ListRequest list)
    {
        var messages = await tables.QueryAllAsync(
            $"SELECT {Columns}, substring(body FOR 200) FROM failed_messages WHERE id > $1 ORDER BY id LIMIT $2",
            Read,
            list.After,
            list.Limit + 1
        );
        return list.PageOf(messages, message => message.Id);
    }

    public Task<Outcome<StuckMessage>> GetAsync(string id) =>
        QueryOneAsync($"SELECT {Columns}, body FROM failed_messages WHERE id = $1", id);

    public Task<Outcome<StuckMessage>> DiscardAsync(string id) =>
        QueryOneAsync($"DELETE FROM failed_messages WHERE id = $1 RETURNING {Columns}, body", id);

    /// <summary>A timer carries the request to whichever process runs the message's service.</summary>
    public async Task<Outcome<StuckMessage>> ReplayAsync(Operation operation, string id)
    {
        var outcome = await QueryOneAsync(
            $"""
            WITH asked AS (
                INSERT INTO timers (kind, subject, due_at, token)
                SELECT '{MessageReplay.TimerKind}', id, failed_at, gen_random_uuid() FROM failed_messages WHERE id = $1
                ON CONFLICT DO NOTHING)
            SELECT {Columns}, body FROM failed_messages WHERE id = $1
            """,
            id
        );
        return await keysDatabase.RecordOutcomeAsync(operation, outcome);
    }

    private static StuckMessage Read(string service, NpgsqlDataReader row) =>
        new(
            Id: row.GetString(0),
            service,
            Name: row.GetString(1),
            MessageId: row.GetStringOrNull(2),
            CorrelationId: row.GetStringOrNull(3),
            Reason: row.GetString(4),
            FailedAt: row.GetFieldValue<DateTimeOffset>(5),
            Body: Encoding.UTF8.GetString(row.GetFieldValue<byte[]>(6))
        );

    private async Task<Outcome<StuckMessage>> QueryOneAsync(string sql, string id) =>
        await tables.QueryAllAsync(sql, Read, id) is [var message] ? message : Refusal.NotFound("failed message", id);
}
