using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using Npgsql;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;
using Wayfare.Messaging;

namespace Wayfare.Testing;

/// <summary>One namespace of databases and queues on real servers, seen from outside. Disposing removes it.</summary>
public sealed class Installation(TestServers servers) : IAsyncDisposable
{
    private IConnection? broker;

    public TestServers Servers => servers;

    public Settings Settings { get; } =
        new(Settings.ConnectionStringOf(servers.Postgres), new Uri(servers.Amqp))
        {
            Namespace = $"test_{RandomNumberGenerator.GetHexString(10, lowercase: true)}",
            OperatorKey = $"test-{RandomNumberGenerator.GetHexString(24)}",
        };

    /// <summary>The environment of a process that belongs to it.</summary>
    public Dictionary<string, string?> Variables() =>
        new()
        {
            ["ConnectionStrings__Postgres"] = servers.Postgres,
            ["ConnectionStrings__RabbitMq"] = servers.Amqp,
            ["WAYFARE_NAMESPACE"] = Settings.Namespace,
            ["WAYFARE_OPERATOR_KEY"] = Settings.OperatorKey,
        };

    public async Task<NpgsqlConnection> OpenDatabaseAsync(string? service)
    {
        var address = new NpgsqlConnectionStringBuilder(Settings.Postgres) { Pooling = false };
        address.Database = service is null ? address.Database : $"{Settings.Namespace}_{service}";
        var connection = new NpgsqlConnection(address.ConnectionString);
        await connection.OpenAsync();
        return connection;
    }

    public async Task<long> CountAsync(string service, string rows)
    {
        await using var database = await OpenDatabaseAsync(service);
        return (await database.QueryAsync($"SELECT count(*) FROM {rows}", row => row.GetInt64(0)))[0];
    }

    /// <summary>Publishes an event or command as plain JSON, or bytes as they are.</summary>
    public async Task PublishAsync(
        string name,
        object message,
        string? messageId = null,
        string? correlationId = null,
        string? contentType = "application/json"
    )
    {
        await using var channel = await OpenChannelAsync();
        var properties = new BasicProperties
        {
            MessageId = messageId ?? Guid.NewGuid().ToString(),
            CorrelationId = correlationId,
            ContentType = contentType,
            Persistent = true,
        };
        var body = message as byte[] ?? JsonSerializer.SerializeToUtf8Bytes(message, ContractJson.Options);
        await channel.BasicPublishAsync($"{Settings.Namespace}.{name}", "", mandatory: false, properties, body);
    }

    /// <summary>Collects every event that the broker carries from now on.</summary>
    public async Task<IReadOnlyCollection<SeenEvent>> WatchEventsAsync()
    {
        var seen = new ConcurrentQueue<SeenEvent>();
        var channel = await OpenChannelAsync();
        var queue = await channel.QueueDeclareAsync();
        foreach (var name in MessageCatalog.Events.Select(MessageCatalog.NameOf))
            await channel.QueueBindAsync(queue, $"{Settings.Namespace}.{name}", "");
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            seen.Enqueue(
                new SeenEvent(
                    delivery.Exchange.Split('.')[^1],
                    JsonNode.Parse(delivery.Body.Span)!,
                    delivery.BasicProperties.CorrelationId
                )
            );
            return Task.CompletedTask;
        };
        await channel.BasicConsumeAsync(queue, autoAck: true, consumer);
        return seen;
    }

    public async Task<IChannel> OpenChannelAsync()
    {
        if (broker is not { IsOpen: true })
            broker = await new ConnectionFactory
            {
                Uri = Settings.RabbitMq!,
                AutomaticRecoveryEnabled = false,
            }.CreateConnectionAsync();
        return await broker.CreateChannelAsync(
            new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true)
        );
    }

    public async ValueTask DisposeAsync()
    {
        await using (var channel = await OpenChannelAsync())
        {
            foreach (var subscription in MessageCatalog.Subscriptions)
                await channel.QueueDeleteAsync(subscription.Queue(Settings.Namespace));
        }

        await broker!.DisposeAsync();
        await using var server = await OpenDatabaseAsync(service: null);
        foreach (
            var name in await server.QueryAsync(
                "SELECT datname::text FROM pg_database WHERE starts_with(datname, $1)",
                row => row.GetString(0),
                Settings.Namespace
            )
        )
            await server.ExecuteAsync($"DROP DATABASE \"{name}\" WITH (FORCE)");
    }
}

public sealed record SeenEvent(string Name, JsonNode Envelope, string? CorrelationId)
{
    public JsonNode Message => Envelope["message"]!;
}
