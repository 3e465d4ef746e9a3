using System.Text.Json.Nodes;
using Wayfare.Contracts;
using Wayfare.Testing;
using Wayfare.Tours.Tests.Planning;

[assembly: AssemblyFixture(typeof(Wayfare.Tours.Tests.Service.ToursApp))]

namespace Wayfare.Tours.Tests.Service;

/// <summary>The Tours service on real servers with the sample city, started when a test first asks for it.</summary>
public sealed class ToursApp : IAsyncDisposable
{
    private readonly Lazy<Task<(TestApp, IReadOnlyCollection<SeenEvent>)>> started = new(async () =>
    {
        var app = await StartWithCityAsync();
        return (app, await app.Installation.WatchEventsAsync());
    });

    public static PlanTour TwoDays { get; } = new() { City = "munich", Days = [Trip.Day(1), Trip.Day(2)] };

    public static async Task<TestApp> StartWithCityAsync()
    {
        var app = await TestApp.StartAsync(new ToursModule());
        (await app.Operator.PutAsync("/v1/cities/munich", new CitySettings("Europe/Berlin", "DE"))).Expect(200);
        (await app.Operator.PutAsync("/v1/cities/munich/sights", Trip.SampleSights)).Expect(200);
        return app;
    }

    public static async Task<Tour> PostAndWaitAsync(Api api, string path, object body) =>
        Checked((await api.SendAsync(HttpMethod.Post, path, body, ("Prefer", "wait=40"))).Expect(202));

    public static async Task<Tour> UntilAsync(Api api, string id, Func<Tour, bool> isWanted) =>
        Checked(await api.GetUntilAsync($"/v1/tours/{id}", reply => isWanted(reply.As<Tour>())));

    public Task<(TestApp App, IReadOnlyCollection<SeenEvent> Events)> GetAsync() => started.Value;

    public async ValueTask DisposeAsync()
    {
        if (started.IsValueCreated)
            await (await started.Value).Item1.DisposeAsync();
    }

    private static Tour Checked(Reply reply)
    {
        var tour = reply.As<Tour>();
        if (tour is { Status: TourStatus.Planned or TourStatus.Infeasible, City: "munich" })
            Assert.Empty(Trip.CheckerOf(Trip.Munich, tour.Wishes!).Faults(JsonNode.Parse(reply.Bytes)!));
        return tour;
    }
}
