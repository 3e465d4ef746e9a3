using System.Text;
using Wayfare.Contracts;
using Wayfare.Testing;
using Wayfare.Tours.Tests.Planning;
using static Wayfare.Tours.Tests.Service.ToursApp;

namespace Wayfare.Tours.Tests.Service;

public class TourRouteTests(ToursApp tours)
{
    [Fact]
    public async Task A_tour_is_accepted_at_once_and_its_plan_comes_by_event()
    {
        var (app, events) = await tours.GetAsync();
        var accepted = (await app.Operator.PostAsync("/v1/tours", TwoDays with { Reference = "r-1" }))
            .Expect(202)
            .As<Tour>();
        Assert.Equal((TourStatus.Planning, 1), (accepted.Status, accepted.Version));
        var planned = await events.WaitForAsync("tour-planned", seen => (string?)seen.Message["tourId"] == accepted.Id);
        Assert.Equal(
            ("r-1", "planned", 2),
            (
                (string?)planned.Message["reference"],
                (string?)planned.Message["status"],
                (int)planned.Message["version"]!
            )
        );
        Assert.Equal(
            accepted.Id,
            Assert
                .Single(
                    (await app.Operator.GetAsync("/v1/tours?reference=r-1&status=planned&city=munich"))
                        .As<Page<Tour>>()
                        .Items
                )
                .Id
        );
    }

    [Fact]
    public async Task Every_version_is_kept_and_an_edit_of_an_old_one_is_refused()
    {
        var api = (await tours.GetAsync()).App.Operator;
        var first = await PostAndWaitAsync(api, "/v1/tours", TwoDays);
        var change = new TourChange(Remove: [first.Days[0].Visits[0].SightId], Version: first.Version);
        var second = await PostAndWaitAsync(api, $"/v1/tours/{first.Id}/replan", change);
        Assert.Equal((TourStatus.Planned, first.Version + 1), (second.Status, second.Version));
        (await api.PostAsync($"/v1/tours/{first.Id}/replan", change)).Expect(409, "stale-version");
        Assert.Equal(
            first.Score,
            (await api.GetAsync($"/v1/tours/{first.Id}/versions/{first.Version}")).As<Tour>().Score
        );
        (await api.PostAsync($"/v1/tours/{first.Id}/cancel")).Expect(200);
        (await api.PostAsync($"/v1/tours/{first.Id}/replan", new TourChange())).Expect(409, "tour-cancelled");
        Assert.Equal(
            [1, 2, 3, 4],
            (await api.GetAsync($"/v1/tours/{first.Id}/versions"))
                .As<Page<TourVersion>>()
                .Items.Select(version => version.Version)
        );
    }

    [Fact]
    public async Task Edits_made_while_a_plan_is_under_way_are_never_overwritten()
    {
        var api = (await tours.GetAsync()).App.Operator;
        var id = (await api.PostAsync("/v1/tours", TwoDays)).Text("id");
        string[] removed = ["marienplatz", "frauenkirche", "residenz", "asamkirche", "hofgarten", "eisbach"];
        await Task.WhenAll(
            removed.Select(async sight =>
                (await api.PostAsync($"/v1/tours/{id}/replan", new TourChange(Remove: [sight]))).Expect(202)
            )
        );
        var tour = await UntilAsync(api, id, tour => tour.Status == TourStatus.Planned);
        Assert.Equivalent(removed, tour.Wishes!.NeverSee);
    }

    [Fact]
    public async Task A_seller_sees_only_its_own_tours_and_cannot_load_cities()
    {
        var app = (await tours.GetAsync()).App;
        var owner = await app.Operator.NewKeyAsync("seller");
        var other = await app.Operator.NewKeyAsync("seller");
        var id = (await owner.PostAsync("/v1/tours", TwoDays)).Expect(202).Text("id");
        foreach (var path in new[] { "", "/versions", "/versions/1", "/export?format=ics" })
            (await other.GetAsync($"/v1/tours/{id}{path}")).Expect(404);
        (await other.PostAsync($"/v1/tours/{id}/replan", new TourChange())).Expect(404);
        (await other.PostAsync($"/v1/tours/{id}/cancel")).Expect(404);
        Assert.Empty((await other.GetAsync("/v1/tours")).As<Page<Tour>>().Items);
        (await owner.PutAsync("/v1/cities/munich/sights", Trip.SampleSights)).Expect(403);
    }

    [Fact]
    public async Task The_command_on_the_broker_ends_in_a_plan_or_a_rejection_with_its_correlation_id()
    {
        var (app, events) = await tours.GetAsync();
        await app.Installation.PublishAsync("plan-tour", TwoDays, "m-1", "c-1");
        await app.Installation.PublishAsync("plan-tour", TwoDays with { City = "atlantis" }, "m-2", "c-2");
        await events.WaitForAsync("tour-planned", seen => seen.CorrelationId == "c-1");
        Assert.Equal(
            "not-found",
            (string?)
                (await events.WaitForAsync("command-rejected", seen => seen.CorrelationId == "c-2")).Message["code"]
        );
    }

    [Fact]
    public async Task A_bad_upload_leaves_the_city_as_it_was()
    {
        var api = (await tours.GetAsync()).App.Operator;
        var refusal = (
            await api.PutAsync(
                "/v1/cities/munich/sights",
                Encoding.UTF8.GetBytes("id,name,lat,lon\na,A,48,11\nb,B,north,11")
            )
        ).Expect(400);
        Assert.Contains("line 3", refusal.Text("detail"), StringComparison.Ordinal);
        (await api.PutAsync("/v1/cities/munich/streets", Trip.SampleSights)).Expect(400);
        (await api.PutAsync("/v1/cities/atlantis/sights", Trip.SampleSights)).Expect(404);
        (await api.PutAsync("/v1/cities/munich", new CitySettings("Mars/Olympus", "DE"))).Expect(400);
        Assert.Equal(
            Trip.Munich.Sights.Count,
            (await api.GetAsync("/v1/cities/munich/sights")).As<Page<Sight>>().Items.Count
        );
    }

    [Fact]
    public async Task Streets_travel_times_and_category_defaults_reach_the_next_plan()
    {
        var api = (await tours.GetAsync()).App.Operator;
        (
            await api.PutAsync(
                "/v1/cities/town",
                new CitySettings(
                    "Europe/Berlin",
                    "DE",
                    Categories: new Dictionary<string, CategoryDefaults> { ["park"] = new(VisitMinutes: 7) }
                )
            )
        ).Expect(200);
        (
            await api.PutAsync(
                "/v1/cities/town/sights",
                "id,name,lat,lon,category\np,Park,48.1382,11.571,park"u8.ToArray()
            )
        ).Expect(200);
        (
            await api.PutAsync(
                "/v1/cities/town/streets",
                """
            <osm><node id="1" lat="48.1372" lon="11.57"/><node id="2" lat="48.1382" lon="11.57"/><node id="3" lat="48.1382" lon="11.571"/>
            <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="residential"/></way></osm>
            """u8.ToArray()
            )
        ).Expect(200);
        (await api.PutAsync("/v1/cities/town/travel-times", "from,p,hotel\np,0,17\nhotel,,0"u8.ToArray())).Expect(200);
        var day = (
            await PostAndWaitAsync(
                api,
                "/v1/tours",
                new PlanTour { City = "town", Days = [Trip.Day(0) with { FromId = "hotel" }] }
            )
        ).Days[0];
        var visit = Assert.Single(day.Visits);
        Assert.Equal(
            (TravelSource.Streets, 185, 7, 17),
            (visit.Leg.Source, visit.Leg.Meters, (visit.Leave - visit.Start).Minutes, day.LastLeg.Minutes)
        );
        Assert.Equal(
            3,
            (await api.GetAsync("/v1/cities/town/streets")).Json["features"]![0]!["geometry"]!["coordinates"]![0]!
                .AsArray()
                .Count
        );
    }

    [Fact]
    public async Task No_mangled_request_gets_a_500()
    {
        var api = (await tours.GetAsync()).App.Operator;
        var id = (await PostAndWaitAsync(api, "/v1/tours", TwoDays)).Id;
        var request = Trip.Json(
            TwoDays with
            {
                BookingId = "never",
                MustSee = ["residenz"],
                Lunch = new(),
                Budget = new(5, "EUR"),
                Tickets = [new("eisbach", Trip.Monday.AddDays(1), "10:00")],
            }
        );
        var change = Trip.Json(
            new TourChange(
                [new("isartor")],
                [new("eisbach", Trip.Monday.AddDays(1))],
                ["isartor"],
                ["hofgarten"],
                new(Trip.Hotel, DateTimeOffset.UnixEpoch, ["isartor"]),
                Version: 2
            )
        );
        var random = new Random(1);
        var statuses = new HashSet<int>();
        for (var round = 0; round < 200; round++)
        {
            var (path, body) = round % 2 == 0 ? ("/v1/tours", request) : ($"/v1/tours/{id}/replan", change);
            statuses.Add((await api.PostAsync(path, Fuzz.Mangle(body, random))).Status);
        }

        Assert.Subset(new HashSet<int> { 202, 400, 404, 409 }, statuses);
        Assert.Superset(new HashSet<int> { 202, 400 }, statuses);
    }
}
