using Wayfare.Contracts;
using Wayfare.Testing;

namespace Wayfare.Seats.Tests.Service;

/// <summary>
/// One Seats service for all tests of the collection, which run one after another because some move its clock.
/// </summary>
[CollectionDefinition(nameof(SeatsApp))]
public sealed class SeatsAppDefinition : ICollectionFixture<SeatsApp>;

public sealed class SeatsApp : IAsyncLifetime
{
    public TestApp App { get; private set; } = null!;

    public Api Api => App.Operator;

    public IReadOnlyCollection<SeenEvent> Events { get; private set; } = [];

    public static string NewId() => Guid.NewGuid().ToString("N")[..10];

    public async ValueTask InitializeAsync()
    {
        App = await TestApp.StartAsync(new SeatsModule());
        Events = await App.Installation.WatchEventsAsync();
    }

    public Task<string> RunAsync(int seats, string stations = "ABCD", double leavesInHours = 48) =>
        RunAsync([new Coach("1", seats)], stations, leavesInHours);

    /// <summary>A stop for each letter, an hour and 100 km apart.</summary>
    public async Task<string> RunAsync(
        Coach[] coaches,
        string stations = "ABCD",
        double leavesInHours = 48,
        string? tariff = null
    )
    {
        var start = App.Clock.GetUtcNow().AddHours(leavesInHours);
        var stops = stations.Select(
            (station, i) => new RunStop($"{station}") { Departure = start.AddHours(i), Km = 100 * i }
        );
        return (await Api.PostAsync("/v1/runs", new CreateRun(NewId(), [.. stops], coaches) { Tariff = tariff }))
            .Expect(201)
            .Text("id");
    }

    public static BookSeats Request(string run, string ride, int people = 1) =>
        new([new Segment(run, $"{ride[0]}", $"{ride[1]}")], [.. Enumerable.Repeat(new Passenger(), people)]);

    public Task<Reply> TryBookAsync(BookSeats request) => Api.PostAsync("/v1/bookings", request);

    public async Task<Booking> BookAsync(BookSeats request) => (await TryBookAsync(request)).Expect(201).As<Booking>();

    public Task<Booking> ChooseAsync(string run, string ride, string seat) =>
        BookAsync(Request(run, ride) with { Passengers = [new Passenger { Seat = seat }] });

    public async Task<Booking> GetAsync(Booking booking) =>
        (await Api.GetAsync($"/v1/bookings/{booking.Id}")).Expect(200).As<Booking>();

    public async Task<Booking> CancelAsync(Booking booking, params string[] tickets) =>
        (await Api.PostAsync($"/v1/bookings/{booking.Id}/cancel", tickets.Length == 0 ? null : new { tickets }))
            .Expect(200)
            .As<Booking>();

    public async Task<int> AvailableAsync(string run, string ride) =>
        (await Api.GetAsync($"/v1/runs/{run}/availability?from={ride[0]}&to={ride[1]}"))
            .Expect(200)
            .As<Availability>()
            .Available;

    public Task<SeenEvent> EventAsync(string name, Booking booking) =>
        Events.WaitForAsync(name, seen => (string?)seen.Message["bookingId"] == booking.Id);

    public ValueTask DisposeAsync() => App.DisposeAsync();
}
