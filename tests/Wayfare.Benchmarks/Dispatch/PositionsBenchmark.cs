using System.CommandLine;
using System.Diagnostics;
using Wayfare.Contracts;
using Wayfare.Dispatch;
using Wayfare.Testing;

namespace Wayfare.Benchmarks.Dispatch;

internal static class PositionsBenchmark
{
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(6);

    public static Command Command
    {
        get
        {
            var command = new Command(
                "dispatch-positions",
                "Position updates a second over HTTP, each committed to PostgreSQL before its answer."
            );
            command.SetAction((_, _) => RunAsync());
            return command;
        }
    }

    private static async Task RunAsync()
    {
        await using var app = await TestApp.StartAsync(new DispatchModule());
        foreach (var vehicles in new[] { 5_000, 50_000 })
        {
            var fleet = $"fleet-{vehicles}";
            (await app.Operator.PostAsync("/v1/fleets", new { id = fleet })).Expect(201);
            await ManyAsync(vehicles, async index =>
                (
                    await app.Operator.PostAsync(
                        $"/v1/fleets/{fleet}/vehicles",
                        new AddVehicle($"{index}", AroundTheStandOf(index))
                    )
                ).Expect(201)
            );
            await ManyAsync(1_000, async _ =>
                (await app.Operator.PostAsync("/v1/orders", new PlaceOrder(fleet, Somewhere(), Somewhere()))).Expect(
                    201
                )
            );
            await MeasureAsync(app.Operator, fleet, vehicles, clients: 4, perRequest: 500);
            await MeasureAsync(app.Operator, fleet, vehicles, clients: 128, perRequest: 1);
        }
    }

    private static Position Somewhere() =>
        new(48.05 + (Random.Shared.NextDouble() / 5), 11.4 + (Random.Shared.NextDouble() / 3));

    /// <summary>
    /// Each vehicle keeps to a few hundred metres of its own, since a jump would be ignored and not applied.
    /// </summary>
    private static Position AroundTheStandOf(int vehicle) =>
        new(
            48.05 + (vehicle * 0.618034 % 1 / 5) + (Random.Shared.NextDouble() / 500),
            11.4 + (vehicle * 0.414214 % 1 / 3)
        );

    private static Task ManyAsync(int count, Func<int, Task> send) =>
        Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = 128 }, async (index, _) =>
            await send(index)
        );

    private static async Task MeasureAsync(Api api, string fleet, int vehicles, int clients, int perRequest)
    {
        var watch = Stopwatch.StartNew();
        var next = 0;
        var latencies = await Task.WhenAll(
            Enumerable
                .Range(0, clients)
                .Select(async _ =>
                {
                    var own = new List<double>();
                    while (watch.Elapsed < Duration)
                    {
                        var report = new ReportPositions([
                            .. Enumerable
                                .Range(Interlocked.Add(ref next, perRequest), perRequest)
                                .Select(index => new VehiclePosition(
                                    $"{index % vehicles}",
                                    AroundTheStandOf(index % vehicles)
                                )),
                        ]);
                        var sentAt = watch.Elapsed;
                        (await api.PostAsync($"/v1/fleets/{fleet}/positions", report)).Expect(200);
                        own.Add((watch.Elapsed - sentAt).TotalMilliseconds);
                    }

                    return own;
                })
        );
        var all = latencies.SelectMany(own => own).Order().ToList();
        Console.WriteLine(
            $"{vehicles, 6:N0} vehicles, {clients, 3} clients, {perRequest, 3} a request: {next / watch.Elapsed.TotalSeconds, 7:N0} updates/s, p50 {all[all.Count / 2]:F0} ms, p99 {all[all.Count * 99 / 100]:F0} ms"
        );
    }
}
