using Wayfare.Cli.CommandLine;
using Wayfare.Hosting;
using Wayfare.LocalServers;

namespace Wayfare.Cli.Serving;

/// <summary>The servers of <c>wayfare up</c>: those named in the environment, and private ones for the rest.</summary>
internal sealed class UpServers : IAsyncDisposable
{
    private readonly PrivatePostgres? postgres;
    private readonly PrivateRabbit? rabbit;
    private readonly CancellationTokenSource stopping = new();
    private readonly List<Task> keepers = [];

    public UpServers(DataFolder data, bool withBroker)
    {
        var givenPostgres = Settings.Variable("ConnectionStrings__Postgres");
        var givenRabbit = Settings.Variable("ConnectionStrings__RabbitMq");
        if (givenPostgres is null)
        {
            Installed.PostgresPrograms();
            postgres = new PrivatePostgres(data.PathOf("postgres"));
        }

        if (withBroker && givenRabbit is null)
        {
            Installed.RabbitPrograms();
            rabbit = new PrivateRabbit(data.PathOf("rabbitmq"));
        }

        PostgresUrl = postgres?.Url ?? givenPostgres!;
        AmqpUrl = withBroker ? rabbit?.Url ?? givenRabbit : null;
        PostgresStarted = Start(postgres);
        BrokerStarted = Start(rabbit);
    }

    public string PostgresUrl { get; }

    public string? AmqpUrl { get; }

    public Task PostgresStarted { get; }

    public Task BrokerStarted { get; }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await Task.WhenAll(keepers).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll(postgres?.StopAsync() ?? Task.CompletedTask, rabbit?.StopAsync() ?? Task.CompletedTask);
        stopping.Dispose();
    }

    private Task Start(PrivateServer? server)
    {
        if (server is null)
            return Task.CompletedTask;
        Console.Error.WriteLine($"Starting a private {server.Name} …");
        var started = server.StartAsync(stopping.Token);
        keepers.Add(KeepRunningAsync(server, started));
        return started;
    }

    private async Task KeepRunningAsync(PrivateServer server, Task started)
    {
        await started;
        using var ticks = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await ticks.WaitForNextTickAsync(stopping.Token))
        {
            if (server.IsRunning)
                continue;
            await Console.Error.WriteLineAsync($"The private {server.Name} has stopped. Starting it again …");
            try
            {
                await server.StopAsync();
                await server.StartAsync(stopping.Token);
            }
            catch (LocalServerException error)
            {
                await Console.Error.WriteLineAsync(error.Message);
            }
        }
    }
}
