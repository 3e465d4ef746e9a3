using System.Text;
using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;
using Wayfare.Input;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>The booking and order events of one batch. Only the highest version of each subject is stored.</summary>
internal sealed class BookingNews
{
    public static readonly TimeSpan KeptAfterArrival = TimeSpan.FromDays(90);

    public List<Item> Items { get; } = [];

    /// <summary>Null for an order that names no booking.</summary>
    public static Item? Read(Delivery delivery, Operation cause)
    {
        var isOrder = delivery.Name.StartsWith("order-", StringComparison.Ordinal);
        IEvent? news = isOrder ? JsonSerializer.Deserialize<OrderEvent>(delivery.Body, ContractJson.Options) : JsonSerializer.Deserialize<BookingEvent>(delivery.Body, ContractJson.Options);
        if (news?.Subject() is not { Id.Length: > 0 and <= Check.MaxIdLength } subject || news.Version < 1)
            throw new BadInputException("message", "needs its subject's id and a version of 1 or more.");
        var lastUse = news is BookingEvent booking && booking.Arrival > news.OccurredAt ? booking.Arrival : news.OccurredAt;
        return subject.BookingId is null ? null : new Item(subject.BookingId, isOrder ? subject.Id : null, news.Version, delivery.Body, lastUse + KeptAfterArrival, cause);
    }

    public sealed record Item(string BookingId, string? OrderId, long Version, byte[] Body, DateTimeOffset KeepUntil, Operation Cause);
}

/// <summary>Stores news in batches, and rings the service's timer for each booking that something follows.</summary>
internal sealed class BookingNewsLedger<TDb>(string timerKind) : ILedger<TDb, BookingNews>
    where TDb : DbContext
{
    public string Table => "booking_links";

    /// <summary>Nothing is kept in memory between batches.</summary>
    public Task<IReadOnlyDictionary<string, BookingNews>> LoadAsync(Work<TDb> work, IReadOnlyList<string> ids) =>
        Task.FromResult<IReadOnlyDictionary<string, BookingNews>>(new Dictionary<string, BookingNews>());

    public async Task SaveAsync(Turn<TDb, BookingNews> turn, IReadOnlyList<BookingNews> changed)
    {
        var newest = turn.Scratch<BookingNews>().Items
            .GroupBy(item => (item.BookingId, item.OrderId), (_, items) => items.MaxBy(item => item.Version)!)
            .OrderBy(item => item.BookingId, StringComparer.Ordinal)
            .ToList();
        var bookings = newest.Where(item => item.OrderId is null).ToDictionary(item => item.BookingId);
        var followed = (await StoreBookingsAsync(turn, bookings.Values)).Where(row => row.Followed).Select(row => bookings[row.Id]).ToList();
        foreach (var order in newest.Where(item => item.OrderId is not null))
        {
            if ((await StoreOrderAsync(turn, order)).Contains(true))
                followed.Add(order);
        }

        foreach (var item in followed)
        {
            turn.Operation = item.Cause;
            turn.SetTimer(timerKind, item.BookingId, turn.Now);
        }
    }

    private static Task<List<(string Id, bool Followed)>> StoreBookingsAsync(Work work, IReadOnlyCollection<BookingNews.Item> bookings) => work.Connection.QueryAsync(
        """
        INSERT INTO booking_links AS link (booking_id, version, booking, keep_until, rides, followed) SELECT *, '{}', false FROM unnest($1, $2, $3, $4)
        ON CONFLICT (booking_id) DO UPDATE SET version = excluded.version, booking = excluded.booking, keep_until = greatest(link.keep_until, excluded.keep_until)
        WHERE link.version < excluded.version
        RETURNING booking_id, followed
        """,
        row => (row.GetString(0), row.GetBoolean(1)),
        bookings.Select(item => item.BookingId).ToArray(),
        bookings.Select(item => item.Version).ToArray(),
        bookings.Select(item => item.Body).ToArray(),
        bookings.Select(item => item.KeepUntil.UtcDateTime).ToArray());

    private static Task<List<bool>> StoreOrderAsync(Work work, BookingNews.Item order) => work.Connection.QueryAsync(
        """
        INSERT INTO booking_links AS link (booking_id, version, rides, followed, keep_until) VALUES ($1, 0, jsonb_build_object($2, $3::jsonb), false, $5)
        ON CONFLICT (booking_id) DO UPDATE SET rides = link.rides || excluded.rides
        WHERE coalesce((link.rides -> $2 ->> 'version')::bigint, 0) < $4
        RETURNING followed
        """,
        row => row.GetBoolean(0),
        order.BookingId,
        order.OrderId,
        Encoding.UTF8.GetString(order.Body),
        order.Version,
        order.KeepUntil);
}
