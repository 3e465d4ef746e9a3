using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Seats.Tests.Service;

namespace Wayfare.Seats.Tests.Timetables;

[Collection(nameof(SeatsApp))]
public sealed class TrainIdentityTests(SeatsApp seats)
{
    private readonly Railway rail = new(seats);

    [Theory]
    [InlineData("v1#501: A 08:00, B 09:00", "v2#501: A 08:00, B 09:00", "renumbered")]
    [InlineData("v1#00501: A 08:00, B 09:00", "v2#501: A 13:00, B 14:00", "retimed")]
    [InlineData("v1#501: A 08:00, B 09:00", "v2#777: A 08:00, B 09:00", "renumbered")]
    [InlineData("v1: A 08:00, B 09:00", "v2: A 08:00, B 09:00", "renumbered")]
    [InlineData("v1: A 08:00, B 09:00, C 10:00", "v2: A 08:10, B 09:12, C 10:12, D 11:00", "retimed")]
    public async Task A_train_with_another_trip_id_keeps_its_seats_and_its_tickets(
        string first,
        string second,
        string change
    )
    {
        await rail.OpenAsync(first);
        var booking = await rail.BookAsync(rail.Ride("v1", "AB"));

        var listed = Assert.Single((await rail.ImportAsync(second)).Changes!.Runs);

        Assert.Equal(
            (rail.Run("v1"), change, "v2", 1),
            (listed.RunId, listed.Change, Assert.Single(listed.Trips), listed.Tickets)
        );
        (await rail.TryBookAsync(rail.Ride("v2", "AB"))).Expect(409, "sold-out");
        Assert.Equal(rail.Run("v1"), Assert.Single(await rail.SearchAsync("AB", all: true)).Segments[0].RunId);
        Assert.True((await rail.CheckAsync(booking.Tickets[0], rail.Run("v2"))).Valid);
        await rail.UpdateAsync("v2", Protobuf.Late(2, 7));
        Assert.Equal(7, (await rail.GetRunAsync("v1")).Stops[1].DelayMinutes);
        Assert.Equal((await rail.GetRunAsync("v1")).Stops[1].Arrival, (await seats.GetAsync(booking)).Arrival);
    }

    [Fact]
    public async Task A_sold_id_stays_with_its_train_and_an_unsold_one_goes_with_its_trip()
    {
        await rail.OpenAsync("a: A 08:00, B 09:00", "b: A 12:00, B 13:00", "c: A 16:00, B 17:00");
        await rail.BookAsync(rail.Ride("a", "AB"));
        (await seats.Api.PostAsync($"/v1/runs/{rail.Run("b")}/delays", new ReportDelay(rail.Stop("A"), 9))).Expect(200);

        await rail.ImportAsync("b: A 08:00, B 09:00", "c: A 12:00, B 13:00", "a: A 16:00, B 17:00");

        Assert.Equal("08:00-08:00 09:00-09:00", await rail.TimesAsync("a"));
        Assert.Equal(rail.Run("a"), (await rail.GetRunAsync("b")).Id);
        Assert.Equal("12:09-12:09 13:09-13:09", await rail.TimesAsync("c"));
        var onSale = await rail.SearchAsync("AB");
        Assert.Equal([rail.Run("c"), rail.Run("a:r2")], onSale.Select(journey => journey.Segments[0].RunId));
        Assert.Equal(16, (await rail.BookAsync(rail.Ride("a:r2", "AB"))).Segments[0].Departure.Hour);
    }

    [Fact]
    public async Task An_id_that_was_sold_as_another_name_of_a_train_stays_too()
    {
        await rail.OpenAsync("v1: A 08:00, B 09:00, C 10:00");
        await rail.BookAsync(rail.Ride("v1", "AB"));
        await rail.ImportAsync("v2: A 08:00, B 09:00, C 10:00");
        await rail.BookAsync(rail.Ride("v2", "BC"));

        await rail.ImportAsync("v3: A 08:00, B 09:00, C 10:00", "v2: A 18:00, B 19:00");

        Assert.Equal(rail.Run("v1"), (await rail.GetRunAsync("v2")).Id);
    }

    [Fact]
    public async Task Stations_may_be_renumbered_with_the_trips()
    {
        await rail.OpenAsync("v1: A 08:00, B 09:00");
        var booking = await rail.BookAsync(rail.Ride("v1", "AB"));
        var files = rail.Files("v2: A 08:00, B 09:00");
        foreach (var name in new[] { "stops.txt", "stop_times.txt" })
            files[name] = files[name]
                .Replace($"{rail.Stop("A")},S", "x,S", StringComparison.Ordinal)
                .Replace($",{rail.Stop("A")},0", ",x,0", StringComparison.Ordinal);

        await rail.ImportAsync(files);

        Assert.Equal("x", (await seats.GetAsync(booking)).Tickets[0].From);
        (await rail.TryBookAsync(new Segment(rail.Run("v2"), "x", rail.Stop("B")))).Expect(409, "sold-out");
    }

    [Fact]
    public async Task A_train_may_move_to_the_service_day_before()
    {
        await rail.OpenAsync("v1: A 00:10, B 01:00");
        await rail.BookAsync(rail.Ride("v1", "AB"));
        var files = rail.Files("v2: A 24:10, B 25:00");
        files["calendar_dates.txt"] = $"service_id,date,exception_type\nday,{rail.Day.AddDays(-1):yyyyMMdd},1\n";

        await rail.ImportAsync(files);

        Assert.Equal(0, Assert.Single(await rail.SearchAsync("AB", all: true)).Available);
    }

    [Fact]
    public async Task Overlapping_trips_of_one_number_are_one_train_and_portions_with_two_numbers_are_two()
    {
        await rail.OpenAsync(
            "long#501: A 08:00, B 09:00, C 10:00",
            "tail#501: B 09:00, C 10:00, D 11:00",
            "wing#551: A 08:00, B 09:00, E 10:00"
        );

        await rail.BookAsync(rail.Ride("tail", "AD"));

        (await rail.TryBookAsync(rail.Ride("long", "BC"))).Expect(409, "sold-out");
        (await rail.TryBookAsync(rail.Ride("long", "AB"), rail.Ride("tail", "BD"))).Expect(400);
        Assert.Equal(rail.Run("wing"), Assert.Single(await rail.SearchAsync("AB")).Segments[0].RunId);
    }

    [Fact]
    public async Task Nobody_rides_between_the_portions_of_a_train_that_splits()
    {
        await rail.OpenAsync("left#501: A 08:00, B 09:00, C 10:00", "right#501: A 08:00, B 09:00, E 10:30");

        Assert.Empty(await rail.SearchAsync("CE"));
        (await rail.TryBookAsync(rail.Ride("left", "CE"))).Expect(400);
        Assert.Single(await rail.SearchAsync("AB"));
        Assert.Single(await rail.SearchAsync("AE"));
    }

    [Fact]
    public async Task A_sold_train_that_is_split_into_two_trips_keeps_one_inventory()
    {
        await rail.OpenAsync("whole#501: A 08:00, B 09:00-09:05, C 10:00");
        var booking = await rail.BookAsync(rail.Ride("whole", "AC"));

        await rail.ImportAsync("first#501: A 08:00, B 09:00", "second#501: B 09:05, C 10:00");

        (await rail.TryBookAsync(rail.Ride("second", "BC"))).Expect(409, "sold-out");
        Assert.Equal(booking.Version, (await seats.GetAsync(booking)).Version);
    }

    [Fact]
    public async Task A_sold_train_that_is_gone_does_not_take_its_neighbour_and_its_passengers_are_told()
    {
        await rail.OpenAsync("gone: A 08:00, B 09:00", "next: A 08:10, B 09:10");
        var booking = await rail.BookAsync(rail.Ride("gone", "AB"));

        var changes = (await rail.ImportAsync("gone: A 08:10, B 09:10")).Changes!;

        Assert.Equal((1, 0), (changes.Withdrawn, changes.InDoubt));
        Assert.Equal("run-withdrawn", (await seats.GetAsync(booking)).Segments[0].Disruption);
        var offered = (await seats.EventAsync("connection-broken", booking)).Message["alternatives"]!.AsArray();
        Assert.Equal(rail.Run("gone:r2"), (string?)Assert.Single(offered)!["segments"]![0]!["runId"]);

        Assert.Equal(1, (await rail.ImportAsync("x: A 08:00, B 09:00", "y: A 08:10, B 09:10")).Changes!.Restored);
        Assert.Null((await seats.GetAsync(booking)).Segments[0].Disruption);
    }

    [Fact]
    public async Task A_train_that_drops_a_booked_stop_stays_on_sale_and_tells_those_booked_there()
    {
        await rail.OpenAsync("t#501: A 08:00, B 09:00, C 10:00");
        var booking = await rail.BookAsync(rail.Ride("t", "AB"));

        await rail.ImportAsync("u#501: A 08:00, C 09:50, D 11:00");

        Assert.Equal("stop-skipped", (await seats.GetAsync(booking)).Reason);
        (await rail.TryBookAsync(rail.Ride("u", "AC"))).Expect(409, "sold-out");
        await rail.BookAsync(rail.Ride("u", "CD"));
    }

    [Theory]
    [InlineData("link", 409, "09:30")]
    [InlineData("split", 201, "08:00")]
    public async Task A_match_in_doubt_stops_sales_through_later_versions_until_an_operator_decides(
        string decision,
        int status,
        string departure
    )
    {
        await rail.OpenAsync("v1: A 08:00, B 09:00");
        var booking = await rail.BookAsync(rail.Ride("v1", "AB"));
        Assert.Equal(1, (await rail.ImportAsync("v2: A 09:30, B 10:30")).Changes!.InDoubt);
        await rail.ImportAsync("v3: A 09:30, B 10:30");

        (await rail.TryBookAsync(rail.Ride("v3", "AB"))).Expect(409, "run-in-doubt");
        Assert.Empty(await rail.SearchAsync("AB", all: true));
        var doubt = Assert.Single(await rail.DoubtsAsync());
        await rail.DecideAsync(decision, doubt.Run.Id, doubt.Other.Id);
        await rail.ImportAsync("v4: A 09:30, B 10:30");

        Assert.Empty(await rail.DoubtsAsync());
        (await rail.TryBookAsync(rail.Ride("v4", "AB"))).Expect(status);
        Assert.Equal(departure, $"{(await seats.GetAsync(booking)).Segments[0].Departure:HH:mm}");
    }

    [Fact]
    public async Task An_operator_s_split_of_one_number_outlasts_the_next_version()
    {
        await rail.OpenAsync("a#501: A 08:00, B 09:00, C 10:00", "b#501: A 08:00, B 09:00");
        await rail.BookAsync(rail.Ride("a", "AB"));

        await rail.DecideAsync("split", rail.Run("a"), rail.Run("b"));
        await rail.ImportAsync("x#501: A 08:00, B 09:00, C 10:00", "y#501: A 08:00, B 09:00");

        Assert.Equal(rail.Run("b"), (await rail.BookAsync(rail.Ride("y", "AB"))).Segments[0].RunId);
    }

    [Fact]
    public async Task A_dry_run_says_what_an_import_would_and_changes_nothing()
    {
        await rail.OpenAsync("v1#501: A 08:00, B 09:00");
        var booking = await rail.BookAsync(rail.Ride("v1", "AB"));
        var zip = Feeds.Zip(rail.Files("v2#501: A 08:20, B 09:20"));

        var preview = (await seats.Api.PostAsync($"/v1/timetables?id={rail.Id}&dryRun=true", zip))
            .Expect(200)
            .As<TimetableSummary>();

        Assert.Equal((true, 1), (preview.DryRun, preview.Changes!.Retimed));
        Assert.Equal(booking.Version, (await seats.GetAsync(booking)).Version);
        (await rail.TryBookAsync(rail.Ride("v2", "AB"))).Expect(404);
    }

    [Fact]
    public async Task A_retired_timetable_sells_nothing_and_comes_back_with_its_tickets()
    {
        await rail.OpenAsync("sold: A 08:00, B 09:00", "other: A 12:00, B 13:00");
        var booking = await rail.BookAsync(rail.Ride("sold", "AB"));

        var retired = (await seats.Api.SendAsync(HttpMethod.Delete, $"/v1/timetables/{rail.Id}"))
            .Expect(200)
            .As<TimetableSummary>();

        Assert.Equal(
            (true, 1, "timetable-retired"),
            (retired.Retired, retired.Changes!.Withdrawn, (await rail.GetRunAsync("sold")).Reason)
        );
        Assert.Empty(await rail.SearchAsync("AB", all: true));
        (await rail.TryBookAsync(rail.Ride("other", "AB"))).Expect(404);
        await rail.ImportAsync("again: A 08:00, B 09:00");
        (await rail.TryBookAsync(rail.Ride("again", "AB"))).Expect(409, "sold-out");
        Assert.Null((await seats.GetAsync(booking)).Segments[0].Disruption);
    }

    [Fact]
    public async Task Twins_that_were_sold_before_runs_were_matched_are_reported_and_can_be_linked()
    {
        await rail.ImportAsync("v1#501: A 08:00, B 09:00, C 10:00");
        await rail.SetSeatsAsync(2);
        var first = await rail.BookAsync(rail.Ride("v1", "AC"));
        await using var database = await seats.App.Installation.OpenDatabaseAsync("seats");

        // This is how format 1 took a new version: with no matching.
        await database.ExecuteAsync(
            "UPDATE timetables SET feed = $2, version = version + 1 WHERE id = $1",
            rail.Id,
            Feeds.Zip(rail.Files("v2#501: A 08:00, B 09:00, C 10:00"))
        );
        var second = await rail.BookAsync(rail.Ride("v2", "BC"));
        await database.ExecuteAsync("UPDATE timetables SET names = NULL WHERE id = $1", rail.Id);
        await seats.App.RestartAsync();

        var doubt = Assert.Single(await rail.DoubtsAsync());
        Assert.Equal(
            new SeatClash(first.Tickets[0].Seat!, first.Tickets[0].Id, second.Tickets[0].Id),
            Assert.Single(doubt.ClashingSeats)
        );
        (await rail.TryBookAsync(rail.Ride("v2", "AB"))).Expect(409, "run-in-doubt");

        await rail.DecideAsync("link", rail.Run("v1"), rail.Run("v2"));
        await seats.App.RestartAsync();

        var moved = (await seats.GetAsync(second)).Tickets[0];
        Assert.Equal(
            (rail.Run("v1"), "1-2", "1-1"),
            (moved.RunId, moved.Seat, (await seats.GetAsync(first)).Tickets[0].Seat)
        );
        Assert.True((await rail.CheckAsync(moved, rail.Run("v2"))).Valid);
        (await rail.TryBookAsync(rail.Ride("v2", "BC"))).Expect(409, "sold-out");
        await rail.BookAsync(rail.Ride("v2", "AB"));
    }

    [Fact]
    public async Task Sales_on_another_copy_during_imports_never_land_on_a_twin()
    {
        const int Trains = 12;
        string[] Version(int version) =>
            [
                .. Enumerable
                    .Range(0, Trains)
                    .Select(train => $"t{(train + version) % Trains}: A {train + 6}:00, B {train + 6}:40"),
            ];
        await rail.OpenAsync(Version(0));
        await using var copy = await seats.App.StartCopyAsync();

        var importing = Task.Run(
            async () =>
            {
                for (var version = 1; version <= 8; version++)
                    await rail.ImportAsync(Version(version));
            },
            TestContext.Current.CancellationToken
        );
        var hours = new List<int>();
        for (var attempt = 0; !importing.IsCompleted; attempt++)
        {
            var reply = await copy.Operator.PostAsync(
                "/v1/bookings",
                new BookSeats([rail.Ride($"t{attempt * 5 % Trains}", "AB")], [new Passenger()])
            );
            if (reply.Status == 201)
                hours.Add(reply.As<Booking>().Arrival.Hour);
        }

        await importing;
        Assert.NotEmpty(hours);
        Assert.Equal(hours.Distinct(), hours);
        Assert.Equal(Trains - hours.Count, (await rail.SearchAsync("AB")).Count);
    }
}
