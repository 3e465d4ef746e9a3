using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Wayfare.Messaging;

/// <summary>A RabbitMQ server, and the prefix of our exchanges and queues on it.</summary>
public sealed record Broker(Uri Url, string Prefix)
{
    /// <summary>
    /// RabbitMQ 4 would drop a message after 20 deliveries; one that waits out an outage may see more.
    /// </summary>
    internal const int DeliveryLimit = 1_000_000;

    /// <summary>The address without the password, for messages.</summary>
    public override string ToString() => $"{Url.Host}:{Url.Port}";

    public async Task<bool> TryDeclareTopologyAsync(CancellationToken cancellation)
    {
        try
        {
            await DeclareTopologyAsync(cancellation);
            return true;
        }
        catch (Exception error) when (error is BrokerUnreachableException or OperationInterruptedException)
        {
            return false;
        }
    }

    public async Task DeclareTopologyOnceUpAsync(CancellationToken cancellation)
    {
        while (!await TryDeclareTopologyAsync(cancellation))
            await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
    }

    /// <summary>
    /// Declares every exchange and queue, since a message published before its queue exists is dropped.
    /// </summary>
    internal async Task DeclareTopologyAsync(CancellationToken cancellation)
    {
        await using var connection = await ConnectAsync("topology", cancellation);
        await using var channel = await connection.CreateChannelAsync(cancellationToken: cancellation);
        var messages = MessageCatalog
            .Events.Select(MessageCatalog.NameOf)
            .Union(MessageCatalog.Subscriptions.SelectMany(subscription => subscription.Messages));
        foreach (var message in messages)
            await channel.ExchangeDeclareAsync(
                Exchange(message),
                ExchangeType.Fanout,
                durable: true,
                cancellationToken: cancellation
            );
        foreach (var subscription in MessageCatalog.Subscriptions)
        {
            var queue = subscription.Queue(Prefix);
            var arguments = new Dictionary<string, object?>
            {
                ["x-queue-type"] = "quorum",
                ["x-delivery-limit"] = DeliveryLimit,
            };
            await channel.QueueDeclareAsync(
                queue,
                durable: true,
                exclusive: false,
                autoDelete: false,
                arguments,
                cancellationToken: cancellation
            );
            foreach (var message in subscription.Messages)
                await channel.QueueBindAsync(queue, Exchange(message), "", cancellationToken: cancellation);
        }
    }

    /// <summary>How many messages wait in each queue, or null while the broker does not answer.</summary>
    public async Task<IReadOnlyDictionary<Subscription, long>?> QueueDepthsAsync(CancellationToken cancellation)
    {
        try
        {
            await using var connection = await ConnectAsync("status", cancellation);
            await using var channel = await connection.CreateChannelAsync(cancellationToken: cancellation);
            var depths = new Dictionary<Subscription, long>();
            foreach (var subscription in MessageCatalog.Subscriptions)
                depths[subscription] = await channel.MessageCountAsync(subscription.Queue(Prefix), cancellation);
            return depths;
        }
        catch (Exception error)
            when (error is BrokerUnreachableException or OperationInterruptedException or OperationCanceledException)
        {
            return null;
        }
    }

    internal string Exchange(string message) => $"{Prefix}.{message}";

    internal Task<IConnection> ConnectAsync(string purpose, CancellationToken cancellation) =>
        new ConnectionFactory
        {
            Uri = Url,
            AutomaticRecoveryEnabled = false,
            RequestedConnectionTimeout = TimeSpan.FromSeconds(3),
        }.CreateConnectionAsync($"{Prefix} {purpose}", cancellation);
}
