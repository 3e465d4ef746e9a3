using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;

namespace Wayfare.ServiceDefaults;

/// <summary>Events over HTTP: a stream of server-sent events, and a booking's history.</summary>
internal sealed class EventEndpoints(EventLog log, ApiKeyStore keys, IHostApplicationLifetime lifetime)
{
    private const int MaxStreams = 200;
    private const int PollsBetweenHeartbeats = 25;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private int openStreams;

    public static void Map(IEndpointRouteBuilder v1)
    {
        var events = v1.MapGroup("/events").WithTags("Events").Allow(Role.Seller, Role.Driver);
        events
            .MapGet("", (string? after, string? bookingId, HttpContext http, EventEndpoints endpoints) =>
                endpoints.StreamAsync(http, after, bookingId)
            )
            .WithSummary(
                "Follow events as server-sent events: from now, after a cursor, or with after=0 from the oldest kept"
            )
            .Produces<PublishedEvent>(200, "text/event-stream");
        events
            .MapGet("/history", (string bookingId, ListRequest list, EventLog log) =>
                ApiResponse.ForAsync(log.HistoryAsync(list, bookingId))
            )
            .WithSummary("List the events of a booking and of its rides and tours, in order")
            .Produces<Page<PublishedEvent>>();
    }

    private async Task<IResult> StreamAsync(HttpContext http, string? after, string? bookingId)
    {
        try
        {
            if (Interlocked.Increment(ref openStreams) > MaxStreams)
                return ApiResponse.Refused(Refusal.Overloaded);

            string? lastEventId = http.Request.Headers["Last-Event-ID"];
            var cursor = await log.OpenCursorAsync(lastEventId ?? after);
            if (cursor.Refusal is { } refusal)
                return ApiResponse.Refused(refusal);

            http.Response.ContentType = "text/event-stream";
            http.Response.Headers.CacheControl = "no-store";
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(
                http.RequestAborted,
                lifetime.ApplicationStopping
            );
            await FollowAsync(http, cursor.GetValue(), bookingId, stop.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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
        var secret = ApiKeyAuthenticationHandler.SecretOf(http)!;
        for (var poll = 0; await keys.FindAsync(secret) is not null; poll++)
        {
            // An id with no data moves a quiet client's cursor on, and keeps proxies from closing the connection.
            var heartbeat = poll % PollsBetweenHeartbeats == 0 ? $"id: {EventLog.Format(cursor)}\n\n" : "";
            var text = new StringBuilder(heartbeat);

            var batch = await log.ReadAsync(cursor, Caller.Of(http), bookingId);
            foreach (var published in batch.Events)
            {
                var data = JsonSerializer.Serialize(published, ContractJson.Options);
                text.Append(provider: null, $"id: {published.Cursor}\nevent: {published.Name}\ndata: {data}\n\n");
            }

            await http.Response.WriteAsync(text.ToString(), stop);
            await Task.Delay(batch.HasMore ? TimeSpan.Zero : PollInterval, stop);
        }
    }
}
