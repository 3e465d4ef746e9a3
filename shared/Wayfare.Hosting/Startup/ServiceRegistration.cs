using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Wayfare.Hosting.Http;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

public static class ServiceRegistration
{
    /// <summary>Adds a service's database, migrations, outbox relay, timers and retention.</summary>
    public static ServiceBuilder<TDb> AddService<TDb>(this IServiceCollection services, string name)
        where TDb : DbContext
    {
        services.AddServiceDatabase<TDb>(name);
        services.AddSingleton<MessageProcessor<TDb>>();
        services.AddSingleton<IHostedService>(CreateRelay<TDb>);
        return new ServiceBuilder<TDb>(services);
    }

    internal static void AddServiceDatabase<TDb>(this IServiceCollection services, string name)
        where TDb : DbContext
    {
        services.AddSingleton(provider => new ServiceDatabase<TDb>(
            name,
            provider.GetRequiredService<Databases>(),
            provider.GetRequiredService<TimeProvider>()
        ));
        services.AddSingleton<ServiceDatabase>(provider => provider.GetRequiredService<ServiceDatabase<TDb>>());
        services.AddHostedService<RetentionService<TDb>>();
    }

    private static OutboxRelay CreateRelay<TDb>(IServiceProvider provider)
        where TDb : DbContext
    {
        var database = provider.GetRequiredService<ServiceDatabase<TDb>>();
        var broker = provider.GetRequiredService<Settings>().Broker;
        var load = provider.GetRequiredService<WriteLoad>();
        IEventSink sink = broker is null
            ? new InProcessSink([.. provider.GetServices<Consumer>()])
            : new RabbitSink(broker);
        var sharesThisMachine = broker is null || broker.Url.IsLoopback;
        return new OutboxRelay(
            database.Service,
            database.DataSource,
            database.RelaySignal,
            sink,
            shouldGiveWay: () => sharesThisMachine && load.IsRush,
            provider.GetRequiredService<ILogger<OutboxRelay>>()
        );
    }
}
