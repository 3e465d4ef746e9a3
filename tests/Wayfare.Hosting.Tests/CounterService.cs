using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Wayfare.Contracts;
using Wayfare.Messaging;
using Wayfare.Testing;

namespace Wayfare.Hosting.Tests;

/// <summary>The smallest service that uses every part of the platform. It borrows Dispatch's queues.</summary>
public sealed class CounterService : IServiceModule
{
    public void AddTo(IServiceCollection services) => services.AddService<CounterDb>("dispatch")
        .Writer<Counter, CounterLedger>()
        .Command<PlaceOrder, CounterDesk>((desk, operation, command) => desk.AddAsync(operation, command))
        .FollowBookings("booking-news")
        .Timer<CounterDesk>("booking-news", 4, (desk, operation, id, _) => desk.EchoBookingAsync(operation, id))
        .Timer<CounterDesk>("add-later", 4, (desk, operation, id, _) => desk.AddAsync(operation, new PlaceOrder(id, 100)));

    public void MapRoutes(IEndpointRouteBuilder v1)
    {
        v1.MapPost("/add", (Posted<PlaceOrder> request, CounterDesk desk) => desk.AddAsync(request.Operation, request.Body)).Allow(Role.Seller);
        v1.MapPost("/follow/{id}", (string id, Posted request, CounterDesk desk) => desk.EchoBookingAsync(request.Operation, id));
    }
}

public sealed record PlaceOrder(string Counter, int Amount, int? AgainInSeconds = null, DateTimeOffset? At = null, Role? As = null);

public sealed class CounterDb(DbContextOptions<CounterDb> options) : ServiceDb(options);

public sealed class Counter(string id, long total)
{
    public string Id => id;

    public long Total { get; set; } = total;
}

public sealed class CounterLedger : ILedger<CounterDb, Counter>
{
    public string Table => "counters";

    public async Task<IReadOnlyDictionary<string, Counter>> LoadAsync(Work<CounterDb> work, IReadOnlyList<string> ids) =>
        (await work.Connection.QueryAsync("SELECT id, total FROM counters WHERE id = ANY($1)", row => new Counter(row.GetString(0), row.GetInt64(1)), ids)).ToDictionary(counter => counter.Id);

    public Task SaveAsync(Turn<CounterDb, Counter> turn, IReadOnlyList<Counter> changed)
    {
        foreach (var counter in changed)
            turn.Defer(Sql.Statement("UPDATE counters SET total = $2 WHERE id = $1", counter.Id, counter.Total));
        return Task.CompletedTask;
    }
}

public sealed class CounterDesk(Writer<CounterDb, Counter> writer, Store<CounterDb> store)
{
    public const int Poison = 666;

    public Task<Answer> AddAsync(Operation operation, PlaceOrder request) => writer.WriteAsync(operation, [request.Counter], async turn =>
    {
        if (await turn.FindAsync(request.Counter) is not { } counter)
            return Problem.NotFound("counter", request.Counter);
        counter.Total += request.Amount;
        turn.MarkChanged(counter.Id);
        if (request.Amount == Poison)
            throw new InvalidOperationException("A planted fault, after the state has changed.");
        if (request.AgainInSeconds is { } seconds)
            turn.SetTimer("add-later", counter.Id, turn.Now.AddSeconds(seconds));
        turn.Publish<OrderPlaced>(new OrderEvent { OrderId = counter.Id, Version = counter.Total, Owner = operation.Caller.Owner, OccurredAt = turn.Now });
        return Answer.Ok(new { counter.Total });
    });

    public Task<Answer> EchoBookingAsync(Operation operation, string id) => store.WriteAsync(operation, async work =>
    {
        var version = (await work.FollowBookingAsync(id)).Booking?.Version ?? 0;
        work.Publish<OrderScheduled>(new OrderEvent { OrderId = id, Version = version, OccurredAt = work.Now });
        return Answer.Ok(new { version });
    });
}

public sealed class CounterApp : IAsyncLifetime
{
    public TestApp App { get; private set; } = null!;

    public IReadOnlyCollection<SeenEvent> Events { get; private set; } = [];

    public async ValueTask InitializeAsync()
    {
        App = await StartAsync(settings => settings);
        Events = await App.Installation.WatchEventsAsync();
    }

    public static async Task<TestApp> StartAsync(Func<Settings, Settings> adjust)
    {
        var app = await TestApp.StartAsync(adjust, new CounterService());
        await using var database = await app.Installation.OpenDatabaseAsync("dispatch");
        await database.ExecuteAsync("CREATE TABLE counters (id text PRIMARY KEY, version bigint NOT NULL DEFAULT 0, total bigint NOT NULL DEFAULT 0)");
        return app;
    }

    public static async Task<string> NewCounterAsync(TestApp app, string? id = null)
    {
        id ??= Guid.NewGuid().ToString();
        await using var database = await app.Installation.OpenDatabaseAsync("dispatch");
        await database.ExecuteAsync("INSERT INTO counters (id) VALUES ($1)", id);
        return id;
    }

    public static async Task<long> TotalAsync(TestApp app, string counter) => (long)(await app.Operator.PostAsync("/v1/add", new { counter, amount = 0 })).Expect(200).Json["total"]!;

    public ValueTask DisposeAsync() => App.DisposeAsync();
}
