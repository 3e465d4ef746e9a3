using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;

namespace Wayfare.BookingLinks;

public static class BookingLinkExtensions
{
    /// <summary>
    /// The timer that fires, with the booking's id, when there is news of a booking that something follows.
    /// </summary>
    internal const string NewsTimer = "booking-news";

    /// <summary>
    /// Keeps the newest state of every booking that this service hears of, and calls <paramref name="onNews"/> with the
    /// booking's id whenever there is news of one that <see cref="FollowBookingAsync"/> has asked for.
    /// </summary>
    public static ServiceBuilder<TDb> FollowBookings<TDb, THandler>(
        this ServiceBuilder<TDb> service,
        int concurrency,
        Func<THandler, Operation, string, Task> onNews
    )
        where TDb : DbContext
        where THandler : class
    {
        service
            .Services.AddOptions<BookingLinkOptions>()
            .Configure<IConfiguration>(
                (options, configuration) =>
                    options.Timeout = configuration.GetSeconds("WAYFARE_LINK_TIMEOUT_SECONDS") ?? options.Timeout
            );

        return service
            .AddWriter<BookingNews, BookingNewsStore<TDb>>()
            .AddConsumer<BookingNewsConsumer<TDb>>("events", (consumer, operation, message) =>
                consumer.ConsumeAsync(operation, message)
            )
            .AddTimer<THandler>(NewsTimer, concurrency, (handler, operation, bookingId, _) =>
                onNews(handler, operation, bookingId)
            )
            .AddRetentionRule(
                """
                DELETE FROM booking_links
                WHERE booking_id = ANY(ARRAY(SELECT booking_id FROM booking_links WHERE keep_until < $1 LIMIT $2))
                """
            );
    }

    /// <summary>
    /// Reads what is known of a booking, and asks to be told of all later news. The row stays locked, so no event can
    /// slip in between.
    /// </summary>
    public static async Task<BookingLink> FollowBookingAsync(this UnitOfWork unitOfWork, string bookingId)
    {
        var links = await unitOfWork.Session.QueryAsync(
            """
            INSERT INTO booking_links (booking_id, version, rides, followed, keep_until) VALUES ($1, 0, '{}', true, $2)
            ON CONFLICT (booking_id) DO UPDATE SET followed = true
            RETURNING booking, rides::text
            """,
            ReadLink,
            bookingId,
            unitOfWork.Now + BookingNews.KeptAfterArrival
        );
        return links[0];
    }

    private static BookingLink ReadLink(Npgsql.NpgsqlDataReader row)
    {
        var booking = row.IsDBNull(0) ? null : row.GetDocument<BookingEvent>(0);
        var ordersById = StoredJson.Read<Dictionary<string, OrderEvent>>(row.GetString(1));
        return new BookingLink(booking, [.. ordersById.Values]);
    }
}
