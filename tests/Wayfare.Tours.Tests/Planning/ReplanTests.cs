using Wayfare.Contracts;
using static Wayfare.Tours.Tests.Planning.Trip;

namespace Wayfare.Tours.Tests.Planning;

public class ReplanTests
{
    private static readonly Trip First = Plan(Munich, new() { Days = [Day(1), Day(2)], Lunch = new() });

    [Fact]
    public void Removing_a_visit_keeps_the_others_in_order_and_the_other_day_as_it_is()
    {
        var gone = First.IdsOn(0)[2];
        var next = First.Change(new(Remove: [gone]));
        Assert.Equal(First.IdsOn(0).Except([gone]), next.IdsOn(0).Intersect(First.IdsOn(0)));
        Assert.Equal(Json(First.Tour.Days[1]).ToJsonString(), Json(next.Tour.Days[1]).ToJsonString());
    }

    [Fact]
    public void A_moved_visit_is_on_its_new_day_and_stays_there_in_a_fresh_plan()
    {
        var moved = First.Tour.Days[0].Visits.First(visit => visit.OpeningHours == "24/7").SightId;
        var next = First.Change(new(Move: [new(moved, Monday.AddDays(2), "15:00")]));
        Assert.InRange(
            next.Visits.IntersectBy(First.Visits.Select(visit => visit.SightId), visit => visit.SightId).Count(),
            First.Visits.Count - 3,
            First.Visits.Count
        );
        Assert.True(
            next.Change(new(Fresh: true)).Tour.Days[1].Visits.Single(visit => visit.SightId == moved)
                is { Pinned: true, Start.Hour: 15 }
        );
    }

    [Fact]
    public void Pinning_a_planned_visit_changes_no_time()
    {
        var next = First.Change(new(Pin: [new(First.IdsOn(1)[0])]));
        Assert.Equal(
            First.Visits.Select(visit => (visit.SightId, visit.Start)),
            next.Visits.Select(visit => (visit.SightId, visit.Start))
        );
        Assert.True(next.Tour.Days[1].Visits[0].Pinned);
    }

    [Fact]
    public void Pinning_a_sight_that_was_left_out_brings_it_in()
    {
        var wanted = First.Tour.LeftOut[0].SightId;
        Assert.Contains(First.Change(new(Pin: [new(wanted)])).Visits, visit => visit.SightId == wanted);
    }

    [Fact]
    public void A_late_train_changes_only_the_first_day()
    {
        var late = First.Tour.Days[0].Start.AddMinutes(45);
        var next = First.ReadyAt(late);
        Assert.Equal(late, next.Tour.Days[0].Start);
        Assert.InRange(First.IdsOn(0).Except(next.IdsOn(0)).Count(), 0, 3);
        Assert.Equal(Json(First.Tour.Days[1]).ToJsonString(), Json(next.Tour.Days[1]).ToJsonString());
    }

    [Fact]
    public void A_must_see_moves_to_another_day_when_the_train_takes_its_own()
    {
        var trip = Plan(
            Munich,
            new() { Days = [Day(1), Day(2)], MustSee = ["residenz", "deutsches-museum", "lenbachhaus"] }
        );
        var next = trip.ReadyAt(trip.Tour.Days[0].End.AddHours(1));
        Assert.Equal((TourStatus.Planned, 0), (next.Tour.Status, next.IdsOn(0).Length));
        Assert.Equal("arrives-too-late", trip.ReadyAt(trip.Tour.Days[1].End).Tour.Conflicts[0].Code);
    }

    [Fact]
    public void Replanning_from_here_and_now_keeps_what_was_visited()
    {
        var seen = First.Tour.Days[0].Visits.Take(2).ToList();
        var now = seen[^1].Leave.AddMinutes(100);
        var next = First.Change(new(Here: new(new(48.15, 11.59), now, [.. seen.Select(visit => visit.SightId)])));
        Assert.Equal(
            seen.Select(visit => (visit.SightId, visit.Start, true)),
            next.Visits.Take(2).Select(visit => (visit.SightId, visit.Start, visit.Done))
        );
        Assert.All(next.Visits.Skip(2), visit => Assert.True(visit.Arrive >= now && !visit.Done));
        Assert.Equal(2, next.Change(new(Fresh: true)).Visits.Count(visit => visit.Done));
    }
}
