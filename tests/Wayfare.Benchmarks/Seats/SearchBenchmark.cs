using System.CommandLine;
using System.Diagnostics;
using Wayfare.Contracts;
using Wayfare.Testing;

namespace Wayfare.Benchmarks.Seats;

internal static class SearchBenchmark
{
    private const int Clients = 4;

    // Frankfurt, München, Hamburg, Berlin, Köln, Stuttgart, Leipzig, Kiel, Freiburg and Dresden.
    private static readonly string[] Stations =
    [
        "8000105",
        "8000261",
        "8002549",
        "8011160",
        "8000207",
        "8000096",
        "8010205",
        "8000199",
        "8000107",
        "8010085",
    ];

    public static Command Command
    {
        get
        {
            var command = new Command(
                "search",
                "Journey searches a second on the German long-distance timetable, with up to two changes."
            );
            command.SetAction(
                (_, _) =>
                    Repository.HasPublicData
                        ? RunAsync()
                        : Console.Out.WriteLineAsync($"Skipped. {Repository.NoPublicData}")
            );
            return command;
        }
    }

    private static async Task RunAsync()
    {
        await using var servers = await OwnServers.StartAsync();
        await using var installation = new Installation(servers.Addresses);
        await using var cluster = await Cluster.StartAsync(installation, ["seats"]);
        (
            await cluster.Operator.PostAsync(
                "/v1/timetables?id=db&shift=true",
                await File.ReadAllBytesAsync(Repository.PublicData("gtfs/db-fernverkehr-2019.zip"))
            )
        ).Expect(201);
        foreach (var name in new[] { "warm-up", "measured" })
        {
            var clock = Stopwatch.StartNew();
            var searches = (
                await Task.WhenAll(
                    Enumerable
                        .Range(0, Clients)
                        .Select(client => SearchAsync(cluster.Operator, new Random(client), clock))
                )
            )
                .SelectMany(own => own)
                .OrderBy(search => search.Ms)
                .ToList();
            Console.WriteLine(
                $"{name, -9}{searches.Count / clock.Elapsed.TotalSeconds, 5:0}/s  p50 {searches[searches.Count / 2].Ms:0} ms  p99 {searches[searches.Count * 99 / 100].Ms:0} ms  {searches.Average(search => search.Journeys):0} journeys each"
            );
        }
    }

    private static async Task<List<(double Ms, int Journeys)>> SearchAsync(Api api, Random random, Stopwatch clock)
    {
        var searches = new List<(double, int)>();
        while (clock.Elapsed.TotalSeconds < 12)
        {
            var ends = Stations.OrderBy(_ => random.Next()).ToList();
            var started = clock.Elapsed;
            var reply = await api.GetAsync(
                $"/v1/journeys?from={ends[0]}&to={ends[1]}&date={DateTime.UtcNow.AddDays(random.Next(1, 4)):yyyy-MM-dd}"
            );
            searches.Add(
                ((clock.Elapsed - started).TotalMilliseconds, reply.Expect(200).As<Page<Journey>>().Items.Count)
            );
        }

        return searches;
    }
}
