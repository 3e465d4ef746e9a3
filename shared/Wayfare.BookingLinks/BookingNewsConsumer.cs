using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Messaging;

namespace Wayfare.BookingLinks;

/// <summary>Hands booking and order events to a writer, which stores many in one transaction.</summary>
internal sealed class BookingNewsConsumer<TDb>(BatchWriter<TDb, BookingNews> writer)
    where TDb : DbContext
{
    public Task ConsumeAsync(Operation operation, IncomingMessage message)
    {
        // What follows from the news is this service's own doing, not the outcome of someone's command.
        if (Read(message, operation.WithoutCorrelation()) is not { } news)
            return Task.CompletedTask;

        return writer.WriteAsync(operation, [], batch =>
        {
            batch.GetScoped<List<BookingNews>>().Add(news);
            return ValueTask.FromResult(Outcome.Done);
        });
    }

    /// <returns>Null for an order that names no booking.</returns>
    private static BookingNews? Read(IncomingMessage message, Operation cause)
    {
        var isOrder = message.Name.StartsWith("order-", StringComparison.Ordinal);
        IEvent? body = isOrder
            ? JsonSerializer.Deserialize<OrderEvent>(message.Body, ContractJson.Options)
            : JsonSerializer.Deserialize<BookingEvent>(message.Body, ContractJson.Options);
        if (body?.Subject() is not { Id.Length: > 0 and <= Check.MaxIdLength } subject || body.Version < 1)
            throw new BadInputException("message", "needs its subject's id and a version of 1 or more.");
        if (subject.BookingId is null)
            return null;

        var orderId = isOrder ? subject.Id : null;
        var lastUse =
            body is BookingEvent booking && booking.Arrival > body.OccurredAt ? booking.Arrival : body.OccurredAt;
        return new BookingNews(
            subject.BookingId,
            orderId,
            body.Version,
            message.Body,
            lastUse + BookingNews.KeptAfterArrival,
            cause
        );
    }
}
