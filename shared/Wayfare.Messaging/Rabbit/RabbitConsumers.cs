using System.Text;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Wayfare.Messaging;

/// <summary>
/// Runs the consumers on MassTransit, which connects, reconnects, limits concurrency and acknowledges.
/// </summary>
public static class RabbitConsumers
{
    public static void AddRabbitConsumers(
        this IServiceCollection services,
        Broker broker,
        Func<IServiceProvider, IEnumerable<Consumer>> consumers
    )
    {
        Environment.SetEnvironmentVariable("MASSTRANSIT_USAGE_TELEMETRY", "false");
        services.Configure<MassTransitHostOptions>(host =>
        {
            host.StopTimeout = TimeSpan.FromSeconds(5);
            host.ConsumerStopTimeout = TimeSpan.FromSeconds(2);
        });
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.UsingRabbitMq(
                (provider, rabbit) =>
                {
                    rabbit.Host(broker.Url);
                    var stopping = provider.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
                    foreach (var consumer in consumers(provider))
                        rabbit.ReceiveEndpoint(consumer.Subscription.Queue(broker.Prefix), endpoint =>
                            Configure(endpoint, broker, consumer, stopping)
                        );
                }
            );
        });
    }

    private static void Configure(
        IRabbitMqReceiveEndpointConfigurator endpoint,
        Broker broker,
        Consumer consumer,
        CancellationToken stopping
    )
    {
        endpoint.SetQuorumQueue();
        endpoint.SetQueueArgument("x-delivery-limit", Broker.DeliveryLimit);
        endpoint.PrefetchCount = consumer.Subscription.Prefetch;
        endpoint.ConcurrentMessageLimit = consumer.Subscription.Prefetch;
        endpoint.ConfigureConsumeTopology = false;
        endpoint.PublishFaults = false;

        // A consumer stores its own failures, so a fault here means "not handled yet": the message goes back.
        endpoint.RethrowFaultedMessages();
        endpoint.ThrowOnSkippedMessages();
        endpoint.ClearSerialization();
        endpoint.AddSerializer(new VerbatimSerializer(), isSerializer: true);
        endpoint.AddDeserializer(new VerbatimSerializer(), isDefault: true);
        endpoint.Handler<VerbatimMessage>(context =>
            consumer.HandleAsync(DeliveryOf(context, broker, consumer.Subscription), stopping)
        );
    }

    private static IncomingMessage DeliveryOf(ConsumeContext context, Broker broker, Subscription subscription)
    {
        var amqp = context.GetPayload<RabbitMqBasicConsumeContext>();
        var name = subscription.Messages.FirstOrDefault(message => broker.Exchange(message) == amqp.Exchange)
            ?? subscription.Name;
        var trace =
            amqp.Properties.Headers?.TryGetValue("traceparent", out var header) == true && header is byte[] bytes
                ? Encoding.UTF8.GetString(bytes)
                : null;
        return new IncomingMessage(
            name,
            IncomingMessage.CleanId(amqp.Properties.MessageId),
            IncomingMessage.CleanId(amqp.Properties.CorrelationId),
            IncomingMessage.CleanId(trace),
            context.ReceiveContext.Body.GetBytes()
        ).Unwrapped();
    }
}
