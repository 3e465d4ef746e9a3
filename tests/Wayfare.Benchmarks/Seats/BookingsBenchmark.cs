using System.CommandLine;
using Wayfare.LocalServers;
using Wayfare.Testing;

namespace Wayfare.Benchmarks.Seats;

internal static class BookingsBenchmark
{
    private const int BusyRunSeats = 200_000;
    private const int WarmUpSeconds = 15;
    private const int ManyRuns = 1000;
    private const int SeatsPerRun = 500;

    public static Command Command
    {
        get
        {
            var seconds = new Option<double>("--seconds") { Description = "The length of each measurement.", DefaultValueFactory = _ => 8 };
            var pool = new Option<int>("--pool") { Description = "The baseline's database connections.", DefaultValueFactory = _ => 32 };
            var only = new Option<string>("--only") { Description = "Measure one side." }.AcceptOnlyFromAmong("wayfare", "baseline");
            var command = new Command("bookings", "Bookings a second over HTTP, on one busy run and on 1,000, beside FOR UPDATE SKIP LOCKED.") { seconds, pool, only };
            command.SetAction(async (arguments, _) =>
            {
                await using var servers = await OwnServers.StartAsync();
                var ours = arguments.GetValue(only) == "baseline" ? null : await MeasureWayfareAsync(servers, arguments.GetValue(seconds));
                var theirs = arguments.GetValue(only) == "wayfare" ? null : await MeasureBaselineAsync(servers, arguments.GetValue(seconds), arguments.GetValue(pool));
                foreach (var (one, other, name) in (ours ?? []).Zip(theirs ?? [], ["one busy run", "1,000 runs"]))
                    Console.WriteLine($"{name}: {one.PerSecond / other.PerSecond:0.0} times the baseline");
            });
            return command;
        }
    }

    private static async Task<LoadResult[]> MeasureWayfareAsync(OwnServers servers, double seconds)
    {
        await using var installation = new Installation(servers.Addresses);
        await using var cluster = await Cluster.StartAsync(installation, ["seats"]);
        return await MeasureAsync("wayfare", installation, cluster.Operator, "/v1/bookings", seconds, (count, seats) => SalesLoad.CreateRunsAsync(cluster.Operator, count, seats));
    }

    private static async Task<LoadResult[]> MeasureBaselineAsync(OwnServers servers, double seconds, int pool)
    {
        await using var installation = new Installation(servers.Addresses);
        var port = Ports.Free();
        var api = new Api(() => new Uri($"http://127.0.0.1:{port}"), installation.Settings.OperatorKey);

        // The same runtime settings as the wayfare command.
        string[] arguments = ["exec", "--runtimeconfig", Repository.PathOf("artifacts/bin/Wayfare.Cli/release/wayfare.runtimeconfig.json"), typeof(RowLockBaseline).Assembly.Location, "row-lock-server", $"{port}", $"{pool}"];
        await using var server = new WayfareProcess("dotnet", arguments, installation.Variables());
        await server.WaitUntilReadyAsync(api);
        return await MeasureAsync("baseline", installation, api, RowLockBaseline.Path, seconds, async (count, seats) =>
        {
            var runs = await SalesLoad.CreateRunsAsync(api, count, seats);
            await using var database = await installation.OpenDatabaseAsync("seats");
            await RowLockBaseline.AddSeatRowsAsync(database, runs, seats);
            return runs;
        });
    }

    private static async Task<LoadResult[]> MeasureAsync(string side, Installation installation, Api api, string path, double seconds, Func<int, int, Task<string[]>> createRuns)
    {
        var results = new List<LoadResult>();
        foreach (var (name, count, seats) in new[] { ("warm-up", 1, BusyRunSeats), ("one busy run", 1, BusyRunSeats), ("1,000 runs", ManyRuns, SeatsPerRun) })
        {
            results.Add(await SalesLoad.BookAsync(api, await createRuns(count, seats), results.Count == 0 ? WarmUpSeconds : seconds, maxRequests: count * seats * 3L / 2, path));
            var (events, drainSeconds) = await SalesLoad.DrainAsync(installation);
            Console.WriteLine($"{side,-9}{name,-13}{results[^1]}; {events} events left, drained in {drainSeconds:0.0} s, so {results[^1].Succeeded / (results[^1].Seconds + drainSeconds):0}/s with the drain");
        }

        if (await installation.CountAsync("seats", "bookings") != results.Sum(result => result.Succeeded))
            throw new InvalidOperationException("The bookings stored are not those acknowledged.");
        return [.. results.Skip(1)];
    }
}
