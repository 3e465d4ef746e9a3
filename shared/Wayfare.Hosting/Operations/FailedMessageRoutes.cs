using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Npgsql;
using Wayfare.Contracts;

namespace Wayfare.Hosting;

internal static class FailedMessageRoutes
{
    private const string Columns = "id, name, message_id, correlation_id, reason, failed_at";

    public static void Map(IEndpointRouteBuilder v1)
    {
        var messages = v1.MapGroup("/messages").WithTags("Operations");
        messages.MapGet("", ListAsync).WithSummary("List failed messages").Produces<Page<StuckMessage>>();
        messages.MapGet("/{id}", (string id, ServiceTables tables) => OneAsync(tables, id, $"SELECT {Columns}, body FROM failed_messages WHERE id = $1", Answer.Ok))
            .WithSummary("Show a failed message").Produces<StuckMessage>();
        messages.MapPost("/{id}/replay", (string id, Posted request, ServiceTables tables, Store<KeysDb> keys) => keys.RememberAsync(request.Operation, () => ReplayAsync(tables, id)))
            .WithSummary("Hand a failed message to its service again").Produces<StuckMessage>(202);
        messages.MapDelete("/{id}", (string id, ServiceTables tables) => OneAsync(tables, id, $"DELETE FROM failed_messages WHERE id = $1 RETURNING {Columns}, body", Answer.Ok))
            .WithSummary("Discard a failed message").Produces<StuckMessage>();
    }

    private static async Task<Answer> ListAsync(ListRequest list, ServiceTables tables) => Answer.Ok(list.PageOf(
        await tables.QueryAllAsync($"SELECT {Columns}, substring(body FOR 200) FROM failed_messages WHERE id > $1 ORDER BY id LIMIT $2", Read, list.After, list.Limit + 1), message => message.Id));

    /// <summary>A timer carries the request to whichever process runs the service.</summary>
    private static Task<Answer> ReplayAsync(ServiceTables tables, string id) => OneAsync(
        tables,
        id,
        $"""
        WITH asked AS (
            INSERT INTO timers (kind, subject, due_at, token)
            SELECT '{MessageReplay.TimerKind}', id, failed_at, gen_random_uuid() FROM failed_messages WHERE id = $1 ON CONFLICT DO NOTHING)
        SELECT {Columns}, body FROM failed_messages WHERE id = $1
        """,
        message => Answer.Accepted($"/v1/messages/{message.Id}", message));

    private static async Task<Answer> OneAsync(ServiceTables tables, string id, string sql, Func<StuckMessage, Answer> answer) =>
        await tables.QueryAllAsync(sql, Read, id) is [var message] ? answer(message) : Problem.NotFound("failed message", id);

    private static StuckMessage Read(string service, NpgsqlDataReader row) => new(
        row.GetString(0), service, row.GetString(1), Messaging.Sql.GetStringOrNull(row, 2), Messaging.Sql.GetStringOrNull(row, 3), row.GetString(4), row.GetFieldValue<DateTimeOffset>(5), Encoding.UTF8.GetString(row.GetFieldValue<byte[]>(6)));
}
