using System.Text.Json.Nodes;
using RabbitMQ.Client;
using Wayfare.Checkers.Faults;
using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Messaging;

namespace Wayfare.Testing.Faults;

public enum Fault
{
    KillService,
    PauseService,
    CrashRabbitMq,
    CrashPostgres,
    CutHttpAnswer,
    CutCommitAnswer,
    RepeatAndReorderEvents,
}

/// <param name="SilenceSeconds">The longest time without an answered booking.</param>
/// <param name="RecoverySeconds">
/// From the fault until a new trip has passed through all three services, restarts included.
/// </param>
public sealed record Recovery(Fault Fault, double SilenceSeconds, double RecoverySeconds);

public sealed record FaultReport(
    History History,
    IReadOnlyList<Violation> Violations,
    IReadOnlyList<Recovery> Recoveries,
    int Retries,
    string Logs
);

/// <summary>
/// Mixed load on two copies of each service, on servers of its own, while one thing after another is broken.
/// </summary>
public sealed class FaultRun
{
    private const int Clients = 4;
    private const string AuditQueue = "audit";
    private const string Repeated = "repeated-by-test";
    private static readonly string[] Services = ["seats", "tours", "dispatch"];

    private readonly OwnServers servers;
    private readonly Installation installation;
    private readonly Cluster cluster;
    private readonly Random random;
    private readonly List<JsonNode> received = [];

    private FaultRun(OwnServers servers, Installation installation, Cluster cluster, int seed)
    {
        this.servers = servers;
        this.installation = installation;
        this.cluster = cluster;
        random = new Random(seed);
    }

    /// <summary>Every kind of fault comes once, in a seeded order, before any comes again.</summary>
    public static async Task<FaultReport> RunAsync(int seed, int faults, Action<Recovery> progress)
    {
        await using var servers = await OwnServers.StartAsync();
        var installation = new Installation(servers.Addresses);
        using var databaseProxy = new CuttingProxy(new Uri(servers.Postgres.Url).Port, "COMMIT\0");
        var throughProxy = new UriBuilder(servers.Postgres.Url) { Port = databaseProxy.Port }.Uri.ToString();
        await using var cluster = await Cluster.StartAsync(
            installation,
            [.. Services, .. Services, "gateway"],
            ("ConnectionStrings__Postgres", throughProxy)
        );
        using var httpProxy = new CuttingProxy(cluster.Operator.Address.Port, "HTTP/1.1 201");
        var run = new FaultRun(servers, installation, cluster, seed);
        await run.DeclareAuditQueueAsync();
        var load = new MixedLoad(new Api(() => new Uri($"http://127.0.0.1:{httpProxy.Port}"), cluster.Operator.Key));
        await load.SetUpAsync();
        await load.ProbeAsync();

        using var stop = new CancellationTokenSource();
        var clients = Task.WhenAll(
            Enumerable
                .Range(0, Clients)
                .Select(client => load.RunClientAsync(new Random((seed * Clients) + client), stop.Token))
        );
        var recoveries = new List<Recovery>();
        try
        {
            foreach (
                var fault in Enumerable
                    .Range(0, faults)
                    .SelectMany(_ => Enum.GetValues<Fault>().OrderBy(_ => run.random.Next()))
                    .Take(faults)
            )
            {
                await Task.Delay(run.random.Next(500, 1500));
                var started = load.Seconds;
                await run.InjectAsync(fault, httpProxy, databaseProxy);
                await load.ProbeAsync();
                recoveries.Add(new Recovery(fault, load.LongestSilenceSince(started), load.Seconds - started));
                progress(recoveries[^1]);
            }
        }
        finally
        {
            await stop.CancelAsync();
            await clients;
        }

        var (history, violations) = await run.JudgeOnceSettledAsync(load);
        return new FaultReport(
            history,
            violations,
            recoveries,
            load.Retries,
            string.Concat(cluster.Members.Select(member => member.PastErrors + member.Process.Errors))
        );
    }

    private async Task InjectAsync(Fault fault, CuttingProxy http, CuttingProxy database)
    {
        var victim = cluster.Members[random.Next(cluster.Members.Count - 1)];
        switch (fault)
        {
            case Fault.KillService:
                await victim.KillAndRestartAsync();
                break;
            case Fault.PauseService:
                // Some pauses outlast the timers' leases and the limit on idle transactions.
                await victim.Process.SignalAsync("STOP");
                await Task.Delay(TimeSpan.FromSeconds(random.Next(2, 13)));
                await victim.Process.SignalAsync("CONT");
                break;
            case Fault.CrashRabbitMq or Fault.CrashPostgres:
                LocalServers.PrivateServer server = fault == Fault.CrashRabbitMq ? servers.Rabbit : servers.Postgres;
                await server.CrashAsync();
                await server.StartAsync(CancellationToken.None);
                break;
            case Fault.CutHttpAnswer or Fault.CutCommitAnswer:
                await (fault == Fault.CutHttpAnswer ? http.CutAsync(answers: 3) : database.CutAsync(answers: 25));
                break;
            default:
                await RepeatEventsAsync();
                break;
        }
    }

    /// <summary>
    /// Sends earlier events again in random order, half of them under a new message id, which the inbox cannot know.
    /// </summary>
    private async Task RepeatEventsAsync()
    {
        var events = (await StoredEventsAsync()).OrderBy(message => message.OccurredAt).TakeLast(300).ToArray();
        random.Shuffle(events);
        await using var channel = await installation.OpenChannelAsync();
        foreach (var message in events.Take(100))
        {
            var properties = new BasicProperties
            {
                MessageId = $"{(random.Next(2) == 0 ? message.MessageId : Guid.NewGuid())}",
                ContentType = Envelope.ContentType,
                AppId = Repeated,
            };
            await channel.BasicPublishAsync(
                $"{installation.Settings.Namespace}.{message.Name}",
                "",
                mandatory: false,
                properties,
                Envelope.Wrap(message)
            );
        }
    }

    private async Task DeclareAuditQueueAsync()
    {
        await using var channel = await installation.OpenChannelAsync();
        await channel.QueueDeclareAsync(
            AuditQueue,
            durable: true,
            exclusive: false,
            autoDelete: false,
            new Dictionary<string, object?> { ["x-queue-type"] = "quorum" }
        );
        foreach (var name in MessageCatalog.Events.Select(MessageCatalog.NameOf))
            await channel.QueueBindAsync(AuditQueue, $"{installation.Settings.Namespace}.{name}", "");
    }

    /// <summary>
    /// The services agree with each other only in the end, so the verdict is the first one on a system at rest.
    /// </summary>
    private async Task<(History, List<Violation>)> JudgeOnceSettledAsync(MixedLoad load)
    {
        await Task.Delay(TimeSpan.FromSeconds(4));
        for (var looks = 1; ; looks++)
        {
            var before = (await StoredEventsAsync()).Count;
            var history = await HistoryAsync(load);
            var violations = HistoryChecker.Check(history);
            var status = (await cluster.Operator.GetAsync("/v1/status")).Expect(200).As<SystemStatus>();
            var isAtRest =
                before == (await StoredEventsAsync()).Count
                && status.Services.All(service => service is { OutboxLag: 0, QueueDepth: 0, TimersDue: 0 });
            if ((isAtRest && violations.Count == 0) || looks == 20)
                return (
                    history,
                    isAtRest
                        ? violations
                        : [.. violations, new Violation("not at rest", string.Join(' ', status.Services))]
                );
            await Task.Delay(TimeSpan.FromSeconds(2));
        }
    }

    private async Task<History> HistoryAsync(MixedLoad load)
    {
        await using var channel = await installation.OpenChannelAsync();
        while (await channel.BasicGetAsync(AuditQueue, autoAck: true) is { } delivery)
        {
            if (delivery.BasicProperties.AppId != Repeated)
                received.Add(JsonNode.Parse(delivery.Body.Span)!);
        }

        var runTickets = new List<JsonNode>();
        foreach (var run in load.Runs)
        {
            var tickets = await ListAsync($"runs/{run}/tickets");
            tickets.ForEach(ticket => ticket["runId"] = run);
            runTickets.AddRange(tickets);
        }

        return new History
        {
            Acknowledged = [.. load.Acknowledged],
            Refused = [.. load.Refused],
            Bookings = await ListAsync("bookings"),
            Orders = await ListAsync("orders"),
            Tours = await ListAsync("tours"),
            RunTickets = runTickets,
            Stored = (await StoredEventsAsync()).ConvertAll(message => message.MessageId.ToString()),
            Received = received,
            FailedMessages = await ListAsync("messages"),
        };
    }

    private async Task<List<JsonNode>> ListAsync(string path)
    {
        var items = new List<JsonNode>();
        for (var cursor = ""; cursor is not null; )
        {
            var page = (await cluster.Operator.GetUntilAsync($"/v1/{path}?limit=1000&cursor={cursor}", _ => true)).Json;
            items.AddRange(page["items"]!.AsArray().OfType<JsonNode>());
            cursor = (string?)page["next"];
        }

        return items;
    }

    private async Task<List<OutboxMessage>> StoredEventsAsync()
    {
        var events = new List<OutboxMessage>();
        foreach (var service in Services)
        {
            await using var database = await installation.OpenDatabaseAsync(service);
            events.AddRange(await database.QueryAsync($"SELECT {Outbox.Columns} FROM outbox", Outbox.Read));
        }

        return events;
    }
}
