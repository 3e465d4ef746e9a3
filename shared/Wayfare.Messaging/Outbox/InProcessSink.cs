namespace Wayfare.Messaging;

/// <summary>
/// Stands in for the broker: hands each event straight to its consumers. The outbox is the queue, so a restart loses
/// nothing.
/// </summary>
public sealed class InProcessSink(IReadOnlyList<Consumer> consumers) : IEventSink
{
    public Task SendAsync(IReadOnlyList<OutboxMessage> messages, CancellationToken cancellation) =>
        Task.WhenAll(
            from message in messages
            from consumer in consumers
            where consumer.Subscription.Messages.Contains(message.Name)
            select consumer.HandleAsync(
                new IncomingMessage(
                    message.Name,
                    message.MessageId.ToString(),
                    message.CorrelationId,
                    message.TraceParent,
                    message.Body
                ),
                cancellation
            )
        );

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
