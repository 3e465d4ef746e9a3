using System.CommandLine;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Wayfare.Checkers.Tours;
using Wayfare.Contracts;
using Wayfare.Geo.Streets;
using Wayfare.Geo.Visitors;
using Wayfare.Testing;
using Wayfare.Tours.Domain;
using Wayfare.Tours.Planning;
using Wayfare.Tours.Sights;

namespace Wayfare.Benchmarks.Tours;

/// <summary>Three days in Munich on real streets, over HTTP against <c>wayfare up</c>.</summary>
internal static class PlanBenchmark
{
    private const int Requests = 40;

    private static readonly CitySettings Munich = new("Europe/Berlin", "DE-BY");
    private static readonly Option<string[]> Parts = new("--part")
    {
        DefaultValueFactory = _ => ["service", "quality"],
        AllowMultipleArgumentsPerToken = true,
    };

    public static Command Command
    {
        get
        {
            var command = new Command(
                "tours-plan",
                "Itineraries: latency, throughput, quality, growth, and bookings beside a saturated planner."
            )
            {
                Parts,
            };
            command.SetAction(RunAsync);
            return command;
        }
    }

    private static byte[] Extract => File.ReadAllBytes(Repository.PublicData("cities/munich.osm.pbf"));

    /// <summary>Requests differ in hotel, dates and interests; every other one has lunch.</summary>
    public static PlanTour Request(string city, int number)
    {
        var random = new Random(number);
        var hotel = new Position(48.134 + (0.008 * random.NextDouble()), 11.567 + (0.014 * random.NextDouble()));
        return new PlanTour
        {
            City = city,
            Days =
            [
                .. Enumerable
                    .Range(number, 3)
                    .Select(day => new DayWish(new DateOnly(2027, 6, 7).AddDays(day), "18:00", hotel, "09:00")),
            ],
            Interests = new Dictionary<string, double> { [random.GetItems(["museum", "church", "park"], 1)[0]] = 1.5 },
            Lunch = number % 2 == 0 ? new LunchWish() : null,
        };
    }

    private static async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var parts = Repository.HasPublicData ? arguments.GetRequiredValue(Parts) : [];
        if (parts.Length == 0)
            Console.WriteLine($"Skipped. {Repository.NoPublicData}");
        if (parts.Contains("service"))
        {
            await using var server = await RunningWayfare.StartAsync(cancellation);
            await MeasureCityAsync(server, "munich", Extract);
            await BookingsBesidePlans.MeasureAsync(server.Operator);
            await MeasureCityAsync(server, "tenfold", Tenfold());
        }

        if (parts.Contains("quality"))
            MeasureQuality(cancellation);
    }

    private static async Task MeasureCityAsync(RunningWayfare server, string city, byte[] sightFile)
    {
        var api = server.Operator;
        async Task<(double Seconds, Reply Reply, PlanTour Request)> PlanAsync(int number)
        {
            var request = Request(city, number);
            var watch = Stopwatch.StartNew();
            var reply = (await api.SendAsync(HttpMethod.Post, "/v1/tours", request, ("Prefer", "wait=60"))).Expect(202);
            return (watch.Elapsed.TotalSeconds, reply, request);
        }

        var loading = Stopwatch.StartNew();
        (await api.PutAsync($"/v1/cities/{city}", Munich)).Expect(200);
        var count = (await api.PutAsync($"/v1/cities/{city}/sights", sightFile)).Expect(200).As<SightImport>().Sights;
        (await api.PutAsync($"/v1/cities/{city}/streets", Extract)).Expect(200);
        var loadSeconds = loading.Elapsed.TotalSeconds;
        var coldSeconds = (await PlanAsync(0)).Seconds;
        var plans = new List<(double Seconds, Reply Reply, PlanTour Request)>();
        for (var number = 1; number <= Requests; number++)
            plans.Add(await PlanAsync(number));

        var sights = new List<Sight>();
        for (var cursor = ""; cursor is not null; )
        {
            var page = (await api.GetAsync($"/v1/cities/{city}/sights?limit=1000&cursor={cursor}")).As<Page<Sight>>();
            sights.AddRange(page.Items);
            cursor = page.Next;
        }

        plans.ForEach(plan => Judge(sights, plan.Request, plan.Reply.As<Tour>()));
        var times = plans.Select(plan => plan.Seconds).Order().ToList();
        Console.WriteLine(
            $"{city}: {count} sights loaded in {loadSeconds:F1} s; first plan {coldSeconds:F2} s; then {Requests} plans, median {times[Requests / 2]:F2} s, p95 {times[(Requests * 95 / 100) - 1]:F2} s; peak memory of the process {server.PeakMiB} MiB"
        );
    }

    /// <summary>
    /// The standard effort depends on iterations alone, so these are the plans that the service gives.
    /// </summary>
    private static void MeasureQuality(CancellationToken cancellation)
    {
        var city = new CityModel(
            CitySettingsValidator.Normalise(Munich),
            SightFile.Read("munich", Extract).Sights,
            StreetMap.From(SightFile.ReadExtract("munich", Extract)),
            [],
            terrain: Terrain.From(SightFile.ReadExtract("munich", Extract))
        );
        foreach (var request in Enumerable.Range(1, 4).Select(number => Request("munich", number)))
        {
            double Score(PlanEffort effort) =>
                Judge(
                    [.. city.Sights.Select(sight => sight.View)],
                    request,
                    TourPlanner.Plan(new Tour(), city, new PlanRequest(request), null, effort, cancellation)
                ).Score;
            var standard = Score(PlanEffort.Standard);
            var reference = Score(new PlanEffort(TimeSpan.FromSeconds(30)));
            Console.WriteLine(
                $"Score {standard:F1} against {reference:F1} in 30 s: {100 * (reference - standard) / reference:F2}% less"
            );
        }
    }

    private static Tour Judge(List<Sight> sights, PlanTour request, Tour tour)
    {
        var checker = new ItineraryChecker(
            JsonSerializer.SerializeToNode(sights, ContractJson.Options)!.AsArray(),
            Munich.TimeZone,
            JsonSerializer.SerializeToNode(request, ContractJson.Options)!
        );
        var faults = checker.Faults(JsonSerializer.SerializeToNode(tour, ContractJson.Options)!);
        return faults.Count == 0 && tour.Status == TourStatus.Planned
            ? tour
            : throw new InvalidOperationException($"A plan is {tour.Status}: {string.Join("; ", faults)}");
    }

    /// <summary>Each real sight ten times, moved by up to 300 m and scored a little differently.</summary>
    private static byte[] Tenfold()
    {
        var random = new Random(1);
        var sights = new CityModel(
            CitySettingsValidator.Normalise(Munich),
            SightFile.Read("munich", Extract).Sights,
            StreetMap.Empty,
            []
        )
            .Sights.Select(sight => sight.View)
            .Where(sight => !sight.OnRequest);
        var rows = sights
            .SelectMany(sight => Enumerable.Repeat(sight, 10))
            .Select(
                (sight, index) =>
                    $"s{index},Sight {index},{sight.Position.Lat + (0.005 * (random.NextDouble() - 0.5)):F6},{sight.Position.Lon + (0.008 * (random.NextDouble() - 0.5)):F6},{sight.Category},"
                    + $"{sight.Score * (0.5 + random.NextDouble()):F1},{sight.VisitMinutes},\"{sight.OpeningHours.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            );
        return Encoding.UTF8.GetBytes(
            $"id,name,lat,lon,category,score,visitMinutes,opening_hours\n{string.Join('\n', rows)}"
        );
    }
}
