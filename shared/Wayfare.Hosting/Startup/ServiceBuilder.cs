using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>One service, as a host adds it to a process.</summary>
public interface IServiceModule
{
    void AddTo(IServiceCollection services)
    {
    }

    /// <summary>Maps the service's routes on the <c>/v1</c> group.</summary>
    void MapRoutes(IEndpointRouteBuilder v1)
    {
    }

    /// <summary>Maps what lies outside <c>/v1</c>, and so needs no key.</summary>
    void MapPages(IEndpointRouteBuilder app)
    {
    }
}

public static class ServiceRegistration
{
    /// <summary>Adds a service's database, migrations, outbox relay, timers and pruning.</summary>
    public static ServiceBuilder<TDb> AddService<TDb>(this IServiceCollection services, string name)
        where TDb : DbContext => new(services, name);

    internal static void AddStore<TDb>(this IServiceCollection services, string name)
        where TDb : DbContext
    {
        services.AddSingleton(provider => new Store<TDb>(name, provider.GetRequiredService<Databases>(), provider.GetRequiredService<TimeProvider>()));
        services.AddSingleton<Store>(provider => provider.GetRequiredService<Store<TDb>>());
        services.AddSingleton<IHostedService>(provider => ActivatorUtilities.CreateInstance<Pruner>(provider, provider.GetRequiredService<Store<TDb>>()));
    }
}

/// <summary>Declares what a service consumes and which timers it has. Handlers are singletons, and are registered by being named here.</summary>
public sealed class ServiceBuilder<TDb>
    where TDb : DbContext
{
    private readonly IServiceCollection services;
    private readonly List<Func<IServiceProvider, TimerKind>> timers = [];

    internal ServiceBuilder(IServiceCollection services, string name)
    {
        this.services = services;
        services.AddStore<TDb>(name);
        services.AddSingleton<MessageIntake<TDb>>();
        services.AddSingleton<IHostedService>(provider =>
        {
            var store = provider.GetRequiredService<Store<TDb>>();
            var (broker, traffic) = (provider.GetRequiredService<Settings>().Broker, provider.GetRequiredService<Traffic>());
            IEventSink sink = broker is null ? new InProcessSink([.. provider.GetServices<Consumer>()]) : new RabbitSink(broker);
            var sharesThisMachine = broker?.Url.IsLoopback != false;
            return new Relay(name, store.Database, store.RelayWakeup, sink, () => sharesThisMachine && traffic.IsRush, provider.GetRequiredService<ILogger<Relay>>());
        });
        services.AddSingleton<IHostedService>(provider =>
            new TimerRunner(provider.GetRequiredService<Store<TDb>>(), [.. timers.Select(timer => timer(provider))], provider.GetRequiredService<ILogger<TimerRunner>>()));
        Timer<MessageReplay<TDb>>(MessageReplay.TimerKind, concurrency: 1, (replay, _, id, cancellation) => replay.ReplayAsync(id, cancellation));
    }

    /// <summary>Adds the single writer over a ledger, as <see cref="Writer{TDb, TState}"/>.</summary>
    public ServiceBuilder<TDb> Writer<TState, TLedger>()
        where TState : class
        where TLedger : class, ILedger<TDb, TState>
    {
        services.AddSingleton<ILedger<TDb, TState>, TLedger>();
        return Writer<TState>();
    }

    /// <summary>Serves the exchange named after <typeparamref name="TCommand"/> with the use case that HTTP also calls.</summary>
    public ServiceBuilder<TDb> Command<TCommand, THandler>(Func<THandler, Operation, TCommand, Task<Answer>> useCase)
        where THandler : class
    {
        services.TryAddSingleton<THandler>();
        services.AddSingleton(provider =>
        {
            var intake = provider.GetRequiredService<MessageIntake<TDb>>();
            return intake.Consume(MessageName.Of<TCommand>(), (message, delivery) =>
                intake.HandleCommandAsync<TCommand>(message, delivery, (operation, command) => useCase(provider.GetRequiredService<THandler>(), operation, command)));
        });
        return this;
    }

    /// <summary>Handles the timers of one kind. A timer rings at least once, and never twice at the same time while its lease holds.</summary>
    /// <param name="ring">Gets the handler, an operation to write with, the timer's subject, and the signal to stop.</param>
    public ServiceBuilder<TDb> Timer<THandler>(string kind, int concurrency, Func<THandler, Operation, string, CancellationToken, Task> ring)
        where THandler : class
    {
        services.TryAddSingleton<THandler>();
        timers.Add(provider => new TimerKind(kind, concurrency, (operation, subject, cancellation) => ring(provider.GetRequiredService<THandler>(), operation, subject, cancellation)));
        return this;
    }

    /// <summary>
    /// Keeps the newest state of every booking that this service hears of, and rings the timer of this kind, with the
    /// booking's id, whenever there is news of one that <see cref="BookingLinks.FollowBookingAsync"/> has asked for.
    /// </summary>
    public ServiceBuilder<TDb> FollowBookings(string timerKind)
    {
        services.AddSingleton<ILedger<TDb, BookingNews>>(new BookingNewsLedger<TDb>(timerKind));
        services.AddSingleton(provider =>
        {
            var writer = provider.GetRequiredService<Writer<TDb, BookingNews>>();
            return provider.GetRequiredService<MessageIntake<TDb>>().Consume("events", (operation, delivery) =>
            {
                // What follows from the news is this service's own doing, not the outcome of someone's command.
                if (BookingNews.Read(delivery, operation with { CorrelationId = null }) is not { } news)
                    return Task.CompletedTask;
                return writer.WriteAsync(operation, [], turn =>
                {
                    turn.Scratch<BookingNews>().Items.Add(news);
                    return ValueTask.FromResult(Answer.Done);
                });
            });
        });
        return Writer<BookingNews>();
    }

    private ServiceBuilder<TDb> Writer<TState>()
        where TState : class
    {
        services.AddSingleton<Writer<TDb, TState>>();

        // Hosted services stop in reverse order, and a writer must outlast those who queue work for it.
        services.Insert(0, ServiceDescriptor.Singleton<IHostedService>(provider => provider.GetRequiredService<Writer<TDb, TState>>()));
        return this;
    }
}
