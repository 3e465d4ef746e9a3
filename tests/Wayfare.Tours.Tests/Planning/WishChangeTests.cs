using System.Text.Json;
using Wayfare.Contracts;
using Wayfare.Input;
using static Wayfare.Tours.Tests.Planning.Trip;

namespace Wayfare.Tours.Tests.Planning;

public class WishChangeTests
{
    private static readonly Trip First = Plan(Munich, new() { Days = [Day(1), Day(2)], Lunch = new() });

    [Fact]
    public void A_later_start_changes_its_day_alone()
    {
        var next = First.Change(new() { Wishes = new() { Days = [Day(1, "11:00"), Day(2)] } });

        Assert.Equal(11, next.Tour.Days[0].Start.Hour);
        Assert.Equal(Json(First.Tour.Days[1]).ToJsonString(), Json(next.Tour.Days[1]).ToJsonString());
    }

    // The checker judges each new plan by the new wishes, so a day that was left standing fails.
    [Theory]
    [InlineData("""{"pace":"relaxed"}""")]
    [InlineData("""{"mode":"step-free"}""")]
    [InlineData("""{"lunch":{"from":"14:00","to":"15:00","minutes":45}}""")]
    [InlineData("""{"budget":{"amount":500,"currency":"EUR"}}""")]
    [InlineData("""{"maxVisitsPerDay":3}""")]
    [InlineData("""{"maxWalkMinutesPerDay":30}""")]
    [InlineData("""{"categoryCaps":{"church":0}}""")]
    [InlineData("""{"interests":{"museum":10}}""")]
    [InlineData("""{"neverSee":["marienplatz"]}""")]
    [InlineData("""{"visitMinutes":{"marienplatz":77}}""")]
    [InlineData("""{"tickets":[{"sightId":"residenz","date":"2027-06-09","start":"14:07"}]}""")]
    [InlineData("""{"days":[{"date":"2027-06-10","start":"09:00","end":"12:00","from":{"lat":48.14,"lon":11.58}}]}""")]
    public void Any_wish_can_change(string wishes)
    {
        var next = First.Change(
            new() { Wishes = JsonSerializer.Deserialize<WishChanges>(wishes, ContractJson.Options) }
        );

        Assert.Equal(TourStatus.Planned, next.Tour.Status);
        Assert.NotEqual(Json(First.Tour.Days).ToJsonString(), Json(next.Tour.Days).ToJsonString());
        Assert.NotNull(next.Tour.Wishes!.Lunch);
    }

    [Fact]
    public void Every_wish_has_its_place_in_a_change_and_null_drops_it()
    {
        var sent = Json(new WishChanges { Lunch = null }).Deserialize<WishChanges>(ContractJson.Options);

        Assert.Empty(
            typeof(TourWishes)
                .GetProperties()
                .Select(wish => wish.Name)
                .Except(typeof(WishChanges).GetProperties().Select(wish => wish.Name))
        );
        Assert.All(First.Change(new() { Wishes = sent }).Tour.Days, day => Assert.Null(day.Lunch));
        Assert.Equal(
            "wishes.mustSee[0]",
            Assert
                .Throws<BadInputException>(() => First.Change(new() { Wishes = new() { MustSee = ["atlantis"] } }))
                .Place
        );
    }

    [Fact]
    public void A_stop_of_ones_own_is_added_pinned_and_removed()
    {
        var added = First.Change(
            new(Pin: [new("aunt", Monday.AddDays(2), "15:00")]) { Add = [new("aunt", "Tea", new(48.145, 11.56), 45)] }
        );
        var removed = added.Change(new(Remove: ["aunt"]));

        Assert.Equal(
            ("Tea", 15),
            added
                .Visits.Where(visit => visit.SightId == "aunt")
                .Select(visit => (visit.Name, visit.Start.Hour))
                .Single()
        );
        Assert.DoesNotContain("aunt", Json(removed.Tour).ToJsonString(), StringComparison.Ordinal);
        Assert.Equal(
            "add[0].id",
            Assert.Throws<BadInputException>(() => First.Change(new() { Add = [new("residenz", "Mine", Hotel)] })).Place
        );
    }

    [Fact]
    public void A_visits_length_outlasts_the_pin_that_set_it()
    {
        var id = First.IdsOn(0)[0];

        var next = First.Change(new(Pin: [new(id) { Minutes = 7 }])).Change(new(Unpin: [id]));

        Assert.Equal(
            7,
            next.Visits.Where(visit => visit.SightId == id).Sum(visit => (visit.Leave - visit.Start).TotalMinutes)
        );
    }
}
