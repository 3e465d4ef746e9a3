using System.Text.Json;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Messaging;

namespace Wayfare.ServiceDefaults;

/// <summary>The events that one step of a stream found.</summary>
/// <param name="HasMore">Whether more are waiting, so that the next step need not pause.</param>
internal sealed record EventBatch(IReadOnlyList<PublishedEvent> Events, bool HasMore);

/// <summary>
/// Reads events straight from the three outboxes, so they flow without the broker and can be read again until they are
/// pruned. A cursor is one position in each outbox.
/// </summary>
internal sealed class EventLog(ServiceTables tables)
{
    private const int BatchSize = 500;

    /// <summary>The condition on what a caller may see. <see cref="VisibleTo"/> gives its parameters.</summary>
    private const string IsVisible =
        "($1 OR owner = $2 OR vehicle = $3 OR (owner IS NULL AND $4)) AND ($5::text IS NULL OR booking_id = $5)";

    public static string Format(long[] cursor) => string.Join('.', cursor);

    public async Task<Outcome<Page<PublishedEvent>>> HistoryAsync(ListRequest list, string bookingId)
    {
        var found = await tables.QueryAllAsync(
            $"SELECT {Outbox.Columns} FROM outbox WHERE booking_id = $5 AND {IsVisible} ORDER BY position LIMIT 10000",
            (service, row) => (Service: service, Message: Outbox.Read(row)),
            VisibleTo(list.Caller, bookingId)
        );
        var page = list.PageOf(found, row =>
            $"{row.Message.OccurredAt.UtcTicks} {row.Service} {row.Message.Position:d19}"
        );
        return new Page<PublishedEvent>(
            [.. page.Items.Select(row => ToContract(row.Service, row.Message, cursor: null))],
            page.Next
        );
    }

    /// <param name="after">An event's cursor, "0" for the oldest kept, or nothing for now.</param>
    public async Task<Outcome<long[]>> OpenCursorAsync(string? after)
    {
        var ends = await Task.WhenAll(ServiceTables.Services.Select(EndsOfAsync));
        var cursor = after switch
        {
            null or "" => Array.ConvertAll(ends, end => end.Head),
            "0" => Array.ConvertAll(ends, end => end.Pruned),
            _ => Array.ConvertAll(after.Split('.'), position => WholeNumber.Read(position, "after") ?? 0),
        };
        Check.That(cursor.Length == ends.Length, "after", "is not the id of an event of this stream.");
        if (cursor.Where((position, i) => position < ends[i].Pruned).Any())
            return Refusal.CursorExpired(
                "Events that old are no longer kept. Read the lists in full, and follow from now."
            );

        return cursor;
    }

    /// <summary>Reads the events after the cursor, and moves it past them.</summary>
    public async Task<EventBatch> ReadAsync(long[] cursor, Caller caller, string? bookingId)
    {
        var events = new List<PublishedEvent>();
        var hasMore = false;
        foreach (var (i, service) in ServiceTables.Services.Index())
        {
            var (head, _) = await EndsOfAsync(service);
            if (head <= cursor[i])
                continue;

            var messages = await tables.QueryAsync(
                service,
                $"""
                SELECT {Outbox.Columns} FROM outbox
                WHERE position > $6 AND position <= $7 AND {IsVisible}
                ORDER BY position LIMIT {BatchSize}
                """,
                Outbox.Read,
                [.. VisibleTo(caller, bookingId), cursor[i], head]
            );
            foreach (var message in messages)
            {
                cursor[i] = message.Position;
                events.Add(ToContract(service, message, Format(cursor)));
            }

            if (messages.Count == BatchSize)
                hasMore = true;
            else
                cursor[i] = head;
        }

        return new EventBatch(events, hasMore);
    }

    private static object?[] VisibleTo(Caller caller, string? bookingId)
    {
        var vehicle = caller is { Role: Role.Driver, Vehicle: not null } ? $"{caller.Fleet}/{caller.Vehicle}" : null;
        var seesEventsWithoutOwner = caller.Role == Role.Seller;
        return [caller.IsOperator, caller.Owner, vehicle, seesEventsWithoutOwner, bookingId];
    }

    private static PublishedEvent ToContract(string service, OutboxMessage message, string? cursor) =>
        new(
            message.Name,
            service,
            message.MessageId,
            message.CorrelationId,
            message.OccurredAt,
            JsonSerializer.Deserialize<JsonElement>(message.Body),
            cursor
        );

    private async Task<(long Head, long Pruned)> EndsOfAsync(string service)
    {
        var rows = await tables.QueryAsync(service, Outbox.PositionsQuery, row => (row.GetInt64(0), row.GetInt64(2)));
        return rows.FirstOrDefault();
    }
}
