using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;
using Wayfare.Contracts;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>Events over HTTP, straight from the three outboxes. So they flow without the broker, and can be read again until they are pruned.</summary>
internal sealed class EventRoutes(ServiceTables tables, Keys keys, IHostApplicationLifetime lifetime)
{
    private const int MaxStreams = 200;
    private const int BatchSize = 500;
    private const int PollsBetweenHeartbeats = 25;
    private const string Visible = "($1 OR owner = $2 OR vehicle = $3 OR (owner IS NULL AND $4)) AND ($5::text IS NULL OR booking_id = $5)";
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private int openStreams;

    public static void Map(IEndpointRouteBuilder v1)
    {
        var events = v1.MapGroup("/events").WithTags("Events").Allow(Role.Seller, Role.Driver);
        events.MapGet("", (string? after, string? bookingId, HttpContext http, EventRoutes routes) => routes.StreamAsync(http, (string?)http.Request.Headers["Last-Event-ID"] ?? after, bookingId))
            .WithSummary("Follow events as server-sent events: from now, after a cursor, or with after=0 from the oldest kept").Produces<PublishedEvent>(200, "text/event-stream");
        events.MapGet("/history", (string bookingId, ListRequest list, EventRoutes routes) => routes.HistoryAsync(list, bookingId))
            .WithSummary("List the events of a booking and of its rides and tours, in order").Produces<Page<PublishedEvent>>();
    }

    private static object?[] VisibleTo(Caller caller, string? bookingId) =>
        [caller.IsOperator, caller.Owner, caller.Vehicle is null || caller.Role != Role.Driver ? null : $"{caller.Fleet}/{caller.Vehicle}", caller.Role == Role.Seller, bookingId];

    private static PublishedEvent View(string service, OutboxMessage message, string? cursor) =>
        new(message.Name, service, message.MessageId, message.CorrelationId, message.OccurredAt, JsonSerializer.Deserialize<JsonElement>(message.Body), cursor);

    private async Task<Answer> HistoryAsync(ListRequest list, string bookingId)
    {
        var found = await tables.QueryAllAsync(
            $"SELECT {Outbox.Columns} FROM outbox WHERE booking_id = $5 AND {Visible} ORDER BY position LIMIT 10000", (service, row) => (Service: service, Message: Outbox.Read(row)), VisibleTo(list.Caller, bookingId));
        var page = list.PageOf(found, row => $"{row.Message.OccurredAt.UtcTicks} {row.Service} {row.Message.Position:d19}");
        return Answer.Ok(new Page<PublishedEvent>([.. page.Items.Select(row => View(row.Service, row.Message, cursor: null))], page.Next));
    }

    private async Task<IResult> StreamAsync(HttpContext http, string? after, string? bookingId)
    {
        try
        {
            if (Interlocked.Increment(ref openStreams) > MaxStreams)
                return Problem.Overloaded;
            var ends = await Task.WhenAll(ServiceTables.Services.Select(EndsOfAsync));
            var cursor = after switch
            {
                null or "" => Array.ConvertAll(ends, end => end.Head),
                "0" => Array.ConvertAll(ends, end => end.Pruned),
                _ => Array.ConvertAll(after.Split('.'), position => ListRequest.Number(position, "after") ?? 0),
            };
            Check.That(cursor.Length == ends.Length, "after", "is not the id of an event of this stream.");
            if (cursor.Where((position, i) => position < ends[i].Pruned).Any())
                return Problem.Of(410, "cursor-expired", "Events that old are no longer kept. Read the lists in full, and follow from now.");
            http.Response.ContentType = "text/event-stream";
            http.Response.Headers.CacheControl = "no-store";
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, lifetime.ApplicationStopping);
            await FollowAsync(http, cursor, bookingId, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return Results.Empty;
        }
        finally
        {
            Interlocked.Decrement(ref openStreams);
        }
    }

    /// <summary>Ends on any fault, and when the key is revoked. The client then resumes from its last id.</summary>
    private async Task FollowAsync(HttpContext http, long[] cursor, string? bookingId, CancellationToken stop)
    {
        for (var poll = 0; await keys.FindAsync(AccessMiddleware.SecretOf(http)!) is not null; poll++)
        {
            // An id with no data moves a quiet client's cursor on, and keeps proxies from closing the connection.
            var text = new StringBuilder(poll % PollsBetweenHeartbeats == 0 ? $"id: {string.Join('.', cursor)}\n\n" : "");
            var isBehind = false;
            foreach (var (i, service) in ServiceTables.Services.Index())
            {
                var (head, _) = await EndsOfAsync(service);
                if (head <= cursor[i])
                    continue;
                var messages = await tables.QueryAsync(
                    service, $"SELECT {Outbox.Columns} FROM outbox WHERE position > $6 AND position <= $7 AND {Visible} ORDER BY position LIMIT {BatchSize}", Outbox.Read, [.. VisibleTo(Caller.Of(http), bookingId), cursor[i], head]);
                foreach (var message in messages)
                {
                    cursor[i] = message.Position;
                    var view = View(service, message, string.Join('.', cursor));
                    text.Append(provider: null, $"id: {view.Cursor}\nevent: {view.Name}\ndata: {JsonSerializer.Serialize(view, ContractJson.Options)}\n\n");
                }

                isBehind |= messages.Count == BatchSize;
                cursor[i] = messages.Count == BatchSize ? cursor[i] : head;
            }

            await http.Response.WriteAsync(text.ToString(), stop);
            await Task.Delay(isBehind ? TimeSpan.Zero : PollInterval, stop);
        }
    }

    private async Task<(long Head, long Pruned)> EndsOfAsync(string service) =>
        (await tables.QueryAsync(service, Outbox.PositionsQuery, row => (row.GetInt64(0), row.GetInt64(2)))).FirstOrDefault();
}
