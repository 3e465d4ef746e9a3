using Wayfare.Dispatch.Engine.Fleets;

namespace Wayfare.Dispatch.Tests.Engine;

public sealed class RideTests
{
    [Fact]
    public void A_ride_goes_to_the_vehicle_that_arrives_soonest_and_says_why()
    {
        var town = new Town();
        town.Add("far", 300);
        var near = town.Add("near", 100);
        var ride = town.Ride(0, 500);
        town.Settle();

        Assert.Equal(
            (OrderStatus.Assigned, "near", 100, 600),
            (
                ride.State.Status,
                ride.State.Vehicle,
                Math.Round(ride.State.PickupEta!.Value),
                Math.Round(ride.State.DropoffEta!.Value)
            )
        );
        Assert.Equal(
            "near arrives soonest, in 100 s. The next, far, would take 300 s.",
            ride.State.Choice!.Reason.Text
        );
        Assert.False(town.Fleet.Complete(ride, 50));
        Assert.True(town.Fleet.PickUp(ride, 100));
        Assert.False(town.Fleet.Cancel(ride, new("c", "c"), 101));
        Assert.True(town.Fleet.Complete(ride, 600));
        Assert.Equal((1_000, 5_000), (Math.Round(near.State.EmptyMeters), Math.Round(near.State.LoadedMeters)));
        Assert.Equal(
            [
                (OrderEventKind.Placed, 1),
                (OrderEventKind.Assigned, 2),
                (OrderEventKind.PickedUp, 3),
                (OrderEventKind.Completed, 4L),
            ],
            town.Fleet.TakeChanges().Events.Select(happened => (happened.Kind, happened.State.Version))
        );
    }

    [Theory]
    [InlineData(RidePolicy.Nearest, "east")]
    [InlineData(RidePolicy.Batch, "west")]
    [InlineData(RidePolicy.Best, "west")]
    public void Matching_weighs_all_open_rides_together(RidePolicy policy, string expected)
    {
        var town = new Town(new() { Policy = policy });
        town.Add("west", -110);
        town.Add("east", 100);
        var first = town.Ride(0, 900);
        town.Ride(120, 900);
        town.Settle();
        Assert.Equal(expected, first.State.Vehicle);
    }

    [Fact]
    public void A_taxi_about_to_be_free_beats_a_far_idle_one_unless_it_never_finishes()
    {
        foreach (var finishes in new[] { true, false })
        {
            var town = new Town();
            town.Add("busy", 0);
            town.Add("far", 500);
            var first = town.Ride(0, 60);
            town.Settle();
            town.Fleet.PickUp(first, 0);
            var second = town.Ride(70, 0);
            town.RunUntil(60);
            Assert.Equal((OrderStatus.Open, "busy"), (second.State.Status, second.State.PlannedVehicle));

            if (finishes)
                town.Fleet.Complete(first, 60);
            town.RunUntil(400);
            Assert.Equal(finishes ? "busy" : "far", second.State.Vehicle);
        }
    }

    [Theory]
    [InlineData(false, "west")]
    [InlineData(true, "between")]
    public void The_longest_wait_can_be_minimised_in_place_of_the_sum(bool minimizeLongest, string forTheOldRide)
    {
        var town = new Town(new() { MinimizeLongestWait = minimizeLongest });
        var old = town.Ride(0, 900);
        town.RunUntil(300);
        town.Ride(60, 900);
        town.Add("between", 50);
        town.Add("west", -100);
        town.Settle();
        Assert.Equal(forTheOldRide, old.State.Vehicle);
    }

    [Fact]
    public void A_great_crowd_is_served_in_one_round_by_the_nearest_vehicles()
    {
        var town = new Town();
        for (var place = 1; place <= 900; place++)
            town.Add($"{place}", place);
        var crowd = Enumerable.Range(0, 700).Select(_ => town.Ride(0, 100)).ToList();
        town.Settle();
        Assert.Equal(
            Enumerable.Range(1, 700).Select(place => $"{place}").Order(),
            crowd.Select(ride => ride.State.Vehicle).Order()
        );
    }

    [Fact]
    public void Seats_and_wheelchairs_count_and_a_hopeless_ride_ends_with_the_reason()
    {
        var town = new Town(new() { MaxWaitSeconds = 300 });
        town.Add("small", 0);
        town.Add(new VehicleProfile("van") { Seats = 7, TakesWheelchair = true }, 200);
        var wheelchair = town.Ride(0, 100, change: ride => ride with { NeedsWheelchair = true });
        var crowd = town.Ride(0, 100, change: ride => ride with { Passengers = 9 });
        var remote = town.Ride(5_000, 100);
        town.RunUntil(301);
        Assert.Equal("van", wheelchair.State.Vehicle);
        Assert.Equal((OrderStatus.Unserved, "no-suitable-vehicle"), (crowd.State.Status, crowd.State.Reason?.Code));
        Assert.Equal((OrderStatus.Unserved, "nobody-in-time"), (remote.State.Status, remote.State.Reason?.Code));
    }

    [Fact]
    public void A_ride_must_end_before_a_break_and_waits_for_a_shift_to_begin()
    {
        var town = new Town();
        town.Add(new VehicleProfile("break-soon") { Breaks = [new(200, 4_000)] }, 0);
        town.Add(new VehicleProfile("late-shift") { Shifts = [new(100, 9_000)] }, 50);
        var ride = town.Ride(0, 500);
        town.RunUntil(90);
        Assert.Equal(OrderStatus.Open, ride.State.Status);
        town.RunUntil(110);
        Assert.Equal("late-shift", ride.State.Vehicle);
    }

    [Theory]
    [InlineData("declined")]
    [InlineData("driver-silent")]
    [InlineData("shift-ended")]
    public void Work_that_a_driver_drops_goes_to_another(string code)
    {
        var town = new Town(new() { SilenceSeconds = code == "driver-silent" ? 60 : 999 });
        var first = town.Add("first", 100);
        town.Add("second", 200);
        town.Fleet.ReportPosition(first, Town.At(100), 0);
        var ride = town.Ride(0, 500);
        town.Settle();

        if (code == "declined")
            town.Fleet.Decline(ride, 0);
        if (code == "shift-ended")
            town.Fleet.ChangeVehicle(first, first.Profile with { IsOnDuty = false }, 0);
        town.RunUntil(61);
        Assert.Equal("second", ride.State.Vehicle);
        Assert.Equal(
            code,
            town.Fleet.TakeChanges()
                .Events.Single(happened => happened.Kind == OrderEventKind.Reopened)
                .State.Reason?.Code
        );
    }

    [Fact]
    public void A_ride_booked_ahead_names_its_vehicle_follows_a_delay_and_is_protected()
    {
        var town = new Town();
        var taxi = town.Add("taxi", 100);
        var booked = town.Ride(0, 500, pickupAt: 3_600);
        Assert.Equal((OrderStatus.Scheduled, "taxi"), (booked.State.Status, booked.State.PlannedVehicle));
        Assert.Null(town.Ride(0, 500, pickupAt: 3_700).State.PlannedVehicle);

        var tooLong = town.Ride(100, 2_500);
        town.RunUntil(3_000);
        Assert.Equal(
            (OrderStatus.Unserved, OrderStatus.Assigned, 3_600.0),
            (tooLong.State.Status, booked.State.Status, booked.State.PickupEta)
        );

        town.Fleet.Retime(booked, 3_590, town.Now);
        Assert.Equal((OrderStatus.Assigned, 3_590.0), (booked.State.Status, booked.State.PickupEta));
        town.Fleet.Retime(booked, 9_000, town.Now);
        Assert.Equal(
            (OrderStatus.Scheduled, "taxi", 9_500),
            (booked.State.Status, booked.State.PlannedVehicle, Math.Round(booked.State.DropoffEta!.Value))
        );
        Assert.Empty(taxi.Job);
    }

    [Fact]
    public void A_ride_booked_before_any_vehicle_exists_gets_one_later()
    {
        var town = new Town();
        var booked = town.Ride(0, 500, pickupAt: 86_400);
        town.Add("taxi", 100);
        town.Settle();
        Assert.Equal("taxi", booked.State.PlannedVehicle);
    }

    [Fact]
    public void Offers_lapse_have_one_winner_and_stop_at_the_limit()
    {
        var town = new Town(
            new()
            {
                Offers = true,
                OfferSeconds = 20,
                MaxOffers = 2,
            }
        );
        foreach (var place in new[] { 10, 20, 30, 40 })
            town.Add($"at-{place}", place);
        var taken = town.Ride(0, 500);
        var unwanted = town.Ride(50, 500);
        town.Settle();
        Assert.Equal((OrderStatus.Offered, "at-10"), (taken.State.Status, taken.State.Vehicle));
        Assert.False(town.Fleet.Accept(taken, 20));

        town.RunUntil(25);
        Assert.Equal("at-20", taken.State.Vehicle);
        Assert.Equal((true, false), (town.Fleet.Accept(taken, 25), town.Fleet.Accept(taken, 25)));
        town.RunUntil(60);
        Assert.Equal(
            (OrderStatus.Unserved, "declined", 2),
            (unwanted.State.Status, unwanted.State.Reason?.Code, unwanted.State.DeclinedBy.Count)
        );
    }

    [Theory]
    [InlineData(OfferOrder.Nearest, "picky")]
    [InlineData(OfferOrder.Expected, "willing")]
    public void A_driver_who_rarely_accepts_is_not_asked_first(OfferOrder order, string expected)
    {
        var town = new Town(new() { Offers = true, OfferOrder = order });
        VehicleState Record(double place, int accepted, int refused) =>
            new()
            {
                Position = Town.At(place),
                Duty = [new(0, Period.Forever)],
                OffersAccepted = accepted,
                OffersRefused = refused,
                RefusalSeconds = 20 * refused,
            };
        town.Fleet.Restore([new(new("picky"), Record(50, 1, 30)), new(new("willing"), Record(60, 30, 1))], []);
        var ride = town.Ride(0, 500);
        town.Settle();
        Assert.Equal(expected, ride.State.Vehicle);
    }

    [Theory]
    [InlineData(RidePolicy.Reset, "reset")]
    [InlineData(RidePolicy.WorkFunction, "work-function")]
    public void The_papers_policies_fetch_the_far_taxi_in_the_end_and_fall_back_when_their_pick_is_busy(
        RidePolicy policy,
        string code
    )
    {
        var town = new Town(new() { Policy = policy });
        town.Add("shuttle", 0);
        town.Add("far", 110);
        var served = new List<Order>();
        for (var request = 1; request <= 40; request++)
        {
            served.Add(town.Ride(10 * (request % 2), 10 * (request % 2)));
            town.RunUntil(town.Now + 1);
            Assert.True(town.Fleet.PickUp(served[^1], town.Now) && town.Fleet.Complete(served[^1], town.Now));
        }

        Assert.Equal(("shuttle", code), (served[0].State.Vehicle, served[0].State.Choice!.Reason.Code));
        Assert.Equal(2, served[^2..].DistinctBy(ride => ride.State.Vehicle).Count());

        town.Ride(0, 0);
        var second = town.Ride(0, 0);
        town.Settle();
        Assert.Equal("nearest-free", second.State.Choice!.Reason.Code);
        Assert.Contains("is busy", second.State.Choice.Reason.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void An_idle_taxi_is_sent_towards_recent_demand()
    {
        var town = new Town(new() { MaxWaitSeconds = 60 });
        var stranded = town.Add("stranded", 1_000);
        for (var ride = 0; ride < 12; ride++)
            town.Ride(0, 100);
        town.RunUntil(120);
        Assert.Equal(Town.At(0), stranded.State.HeadTo);
    }
}
