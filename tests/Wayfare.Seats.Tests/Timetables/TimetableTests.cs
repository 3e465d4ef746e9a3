using Wayfare.Contracts;
using Wayfare.Seats.Tests.Service;
using static Wayfare.Seats.Tests.Service.SeatsApp;

namespace Wayfare.Seats.Tests.Timetables;

[Collection(nameof(SeatsApp))]
public sealed class TimetableTests(SeatsApp seats)
{
    private static int daysAhead = 10;

    private readonly string id = NewId();
    private readonly DateOnly day = DateOnly.FromDateTime(
        seats.App.Clock.GetUtcNow().AddDays(Interlocked.Add(ref daysAhead, 10)).Date
    );

    [Fact]
    public async Task A_search_finds_changes_at_parent_stations_and_leaves_out_what_cannot_be_boarded_or_is_full()
    {
        await ImportAsync(
            "a,8:00:00,8:00:00,A,1\na,9:00:00,9:00:00,B,2,1\na,10:00:00,10:00:00,C1,3\ntight,10:03:00,10:03:00,C,1\ntight,11:00:00,11:00:00,D,2\n"
                + "b,10:20:00,10:20:00,C,1\nb,11:20:00,11:20:00,D,2\nc,12:00:00,12:00:00,C,1\nc,13:00:00,13:00:00,D,2"
        );
        await seats.Api.PutAsync($"/v1/timetables/{id}/train", new TimetableTrain([new Coach("1", 2)]));
        var journey = Assert.Single(await SearchAsync("aach", "D"));
        Assert.Equal([Run("a"), Run("b")], journey.Segments.Select(segment => segment.RunId));
        Assert.Equal(
            journey.Price,
            (
                await seats.Api.PostAsync(
                    "/v1/bookings",
                    new { journey.Segments, passengers = new[] { new Passenger() } }
                )
            )
                .Expect(201)
                .As<Booking>()
                .Price
        );
        Assert.Empty(await SearchAsync("B", "C"));
        (await seats.TryBookAsync(Request(Run("a"), "BC"))).Expect(400);

        await seats.BookAsync(Request(Run("b"), "CD"));
        Assert.Equal(Run("c"), Assert.Single(await SearchAsync("A", "D")).Segments[1].RunId);
    }

    [Fact]
    public async Task A_new_version_retimes_sold_runs_and_keeps_the_tickets_of_those_it_drops()
    {
        await ImportAsync(
            "kept,8:00:00,8:00:00,B,1\nkept,9:00:00,9:00:00,D,2\ngone,14:00:00,14:00:00,B,1\ngone,15:00:00,15:00:00,D,2"
        );
        var kept = await seats.BookAsync(Request(Run("kept"), "BD"));
        var gone = await seats.BookAsync(Request(Run("gone"), "BD"));
        await ImportAsync(
            "kept,7:00:00,7:00:00,A,1\nkept,8:10:00,8:10:00,B,2\nkept,8:40:00,8:40:00,C,3\nkept,9:15:00,9:15:00,D,4"
        );
        await seats.App.RestartAsync();

        Assert.Equal(
            (kept.Arrival.AddMinutes(15), BookingStatus.Confirmed),
            ((await seats.GetAsync(kept)).Arrival, (await seats.GetAsync(gone)).Status)
        );
        var ticket = Assert.Single(
            (await seats.Api.GetAsync($"/v1/runs/{Run("kept")}/tickets")).As<Page<RunTicket>>().Items
        );
        Assert.Equal(("B", "D", kept.Tickets[0].Seat), (ticket.From, ticket.To, ticket.Seat));
        Assert.Equal(await seats.AvailableAsync(Run("kept"), "AB") - 1, await seats.AvailableAsync(Run("kept"), "CD"));
        Assert.Equal(Run("kept"), Assert.Single(await SearchAsync("B", "D")).Segments[0].RunId);
        Assert.Equal(gone.Price, (await seats.CancelAsync(gone)).Refund);
    }

    [Fact]
    public async Task A_realtime_delay_holds_from_its_stop_on()
    {
        await ImportAsync("t,8:00:00,8:00:00,A,10\nt,9:00:00,9:00:00,B,20\nt,10:00:00,10:00:00,D,30");
        var booking = await seats.BookAsync(Request(Run("t"), "AD"));
        var applied = (
            await seats.Api.PostAsync($"/v1/timetables/{id}/trip-updates", TripUpdate("t", $"{day:yyyyMMdd}", 20, 600))
        )
            .Expect(200)
            .As<TripUpdatesApplied>();
        Assert.Equal([Run("t")], applied.Delayed);
        var moved = (await seats.GetAsync(booking)).Segments[0];
        Assert.Equal((booking.Segments[0].Departure, booking.Arrival.AddMinutes(10)), (moved.Departure, moved.Arrival));
        Assert.Single(
            (
                await seats.Api.PostAsync(
                    $"/v1/timetables/{id}/trip-updates",
                    TripUpdate("unknown", $"{day:yyyyMMdd}", 20, 600)
                )
            )
                .As<TripUpdatesApplied>()
                .Ignored
        );
    }

    internal static byte[] TripUpdate(string trip, string date, int sequence, int delaySeconds) =>
        Protobuf.Feed(
            Protobuf.Entity(
                trip,
                DateOnly.ParseExact(date, "yyyyMMdd", provider: null),
                stops: [Protobuf.Late(sequence, delaySeconds / 60)]
            )
        );

    private string Run(string trip) => $"{id}:{day:yyyyMMdd}:{trip}";

    /// <summary>Feeds share stations by id, so each test's runs on one day of its own.</summary>
    private async Task ImportAsync(string stopTimes)
    {
        var files = Feeds.Files(stopTimes);
        files["calendar.txt"] = "";
        files["calendar_dates.txt"] = $"service_id,date,exception_type\nall,{day:yyyyMMdd},1\n";
        (await seats.Api.PostAsync($"/v1/timetables?id={id}", Feeds.Zip(files))).Expect(201);
    }

    private async Task<IReadOnlyList<Journey>> SearchAsync(string from, string to) =>
        (await seats.Api.GetAsync($"/v1/journeys?from={from}&to={to}&date={day:O}"))
            .Expect(200)
            .As<Page<Journey>>()
            .Items;
}
