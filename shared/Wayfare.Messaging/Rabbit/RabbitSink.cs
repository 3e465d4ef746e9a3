using RabbitMQ.Client;

namespace Wayfare.Messaging;

/// <summary>
/// Publishes a whole batch and then waits for all its confirms, so the broker syncs its disk once a batch.
/// </summary>
public sealed class RabbitSink(Broker broker) : IEventSink
{
    private IConnection? connection;
    private IChannel? channel;

    public async Task SendAsync(IReadOnlyList<OutboxMessage> messages, CancellationToken cancellation)
    {
        try
        {
            var open = channel is { IsOpen: true } ? channel : await OpenAsync(cancellation);
            await Task.WhenAll(
                messages.Select(message =>
                    open.BasicPublishAsync(
                            broker.Exchange(message.Name),
                            "",
                            mandatory: false,
                            PropertiesOf(message),
                            Envelope.Wrap(message),
                            cancellation
                        )
                        .AsTask()
                )
            );
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        var closing = connection;
        connection = null;
        channel = null;
        if (closing is not null)
        {
            await closing.AbortAsync(TimeSpan.FromSeconds(1));
            await closing.DisposeAsync();
        }
    }

    private static BasicProperties PropertiesOf(OutboxMessage message) =>
        new()
        {
            Persistent = true,
            ContentType = Envelope.ContentType,
            MessageId = message.MessageId.ToString(),
            CorrelationId = message.CorrelationId,
        };

    private async Task<IChannel> OpenAsync(CancellationToken cancellation)
    {
        await DisposeAsync();
        await broker.DeclareTopologyAsync(cancellation);
        connection = await broker.ConnectAsync("relay", cancellation);
        var confirmed = new CreateChannelOptions(
            publisherConfirmationsEnabled: true,
            publisherConfirmationTrackingEnabled: true
        );
        channel = await connection.CreateChannelAsync(confirmed, cancellation);
        return channel;
    }
}
