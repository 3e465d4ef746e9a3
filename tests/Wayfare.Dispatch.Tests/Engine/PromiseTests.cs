using Wayfare.Dispatch.Engine.Fleets;

namespace Wayfare.Dispatch.Tests.Engine;

/// <summary>Every promise can be kept. Places are seconds of driving along one road.</summary>
public sealed class PromiseTests
{
    [Theory]
    [InlineData(660, null)]
    [InlineData(3_001, "taxi")]
    public void A_booking_leaves_time_for_the_drive_from_the_one_before_whichever_is_made_first(
        double gap,
        string? expected
    )
    {
        foreach (var isEarlierFirst in new[] { true, false })
        {
            var town = new Town();
            town.Add("taxi", 0);
            Order Book(bool isEarlier) =>
                isEarlier ? town.Ride(0, 3_000, pickupAt: 3_600) : town.Ride(0, 100, pickupAt: 6_600 + gap);

            Assert.Equal("taxi", Book(isEarlierFirst).State.PlannedVehicle);
            var second = Book(!isEarlierFirst);
            Assert.Equal(
                (expected, expected is not null),
                (second.State.PlannedVehicle, second.State.PickupEta is not null)
            );
        }
    }

    [Theory]
    [InlineData(1_500, null)]
    [InlineData(50, "taxi")]
    public void A_booking_leaves_time_for_the_drive_after_the_shift_begins(double place, string? expected)
    {
        var town = new Town();
        town.Add(new VehicleProfile("taxi") { Shifts = [new(7_200, 30_000)] }, place);
        var ride = town.Ride(0, 100, pickupAt: 7_260);

        town.RunUntil(7_199);
        Assert.Equal(expected, ride.State.PlannedVehicle);
        town.RunUntil(7_206);
        Assert.Equal("taxi", ride.State.Vehicle);
    }

    [Fact]
    public void A_booked_vehicle_that_moves_away_is_sent_sooner_and_then_replaced()
    {
        var town = new Town(new() { SilenceSeconds = 9_999 });
        var taxi = town.Add("taxi", 0);
        town.Add("spare", 100);
        var ride = town.Ride(0, 100, pickupAt: 3_600);

        town.Fleet.ReportPosition(taxi, Town.At(2_000), 0);
        town.Settle();
        Assert.Equal(("taxi", 1_300), (ride.State.PlannedVehicle, Math.Round(ride.State.OpensAt)));

        town.Fleet.ReportPosition(taxi, Town.At(4_000), 0);
        town.Settle();
        Assert.Equal(("spare", 3_000), (ride.State.PlannedVehicle, ride.State.OpensAt));
    }

    [Fact]
    public void A_late_train_costs_a_ride_its_vehicle_until_the_booking_in_the_way_is_cancelled()
    {
        var town = new Town();
        town.Add("taxi", 0);
        var first = town.Ride(0, 1_000, pickupAt: 3_600);
        var second = town.Ride(0, 100, pickupAt: 6_000);

        town.Fleet.Retime(first, 4_200, 0);
        town.Settle();
        Assert.Equal(
            (null, null, "taxi"),
            (first.State.PlannedVehicle, first.State.DropoffEta, second.State.PlannedVehicle)
        );

        town.Fleet.Cancel(second, new("cancelled", ""), 0);
        town.RunUntil(11);
        Assert.Equal("taxi", first.State.PlannedVehicle);
    }

    [Fact]
    public void A_longer_trip_moves_the_vehicles_next_booking_to_another()
    {
        var town = new Town();
        town.Add("taxi", 0);
        town.Add("spare", 200);
        var booked = town.Ride(0, 100, pickupAt: 3_600);
        var ride = town.Ride(0, 100);
        town.Settle();
        town.Fleet.PickUp(ride, 0);

        town.Fleet.Change(ride, ride.Request with { Dropoff = Town.At(2_500) }, 0);
        town.Settle();

        Assert.Equal(("taxi", "spare"), (ride.State.Vehicle, booked.State.PlannedVehicle));
    }

    [Fact]
    public void A_party_that_nobody_seats_is_told_at_once_and_served_when_a_van_joins()
    {
        var town = new Town();
        town.Add("taxi", 0);
        var party = town.Ride(0, 100, change: ride => ride with { Passengers = 7 });
        Assert.Equal(("no-suitable-vehicle", null), (party.State.Reason?.Code, party.State.PickupEta));

        var van = town.Add(new VehicleProfile("van") { Seats = 8, IsOnDuty = false }, 50);
        Assert.Equal("nobody-on-shift", party.State.Reason?.Code);

        town.Fleet.ChangeVehicle(van, van.Profile with { IsOnDuty = true }, 0);
        town.Settle();
        Assert.Equal(("van", null), (party.State.Vehicle, party.State.Reason));
    }

    [Theory]
    [InlineData(OrderKind.Ride)]
    [InlineData(OrderKind.Delivery)]
    public void A_vehicle_that_will_be_much_later_is_replaced_once_another_can_come_and_never_returns(OrderKind kind)
    {
        var town = new Town(new() { SilenceSeconds = 9_999 });
        var first = town.Add("first", 100);
        var order = kind == OrderKind.Ride ? town.Ride(0, 500) : town.Meal(0, 500);
        town.Settle();
        string? HolderAfter(Vehicle vehicle, double place)
        {
            town.Fleet.ReportPosition(vehicle, Town.At(place), town.Now);
            town.RunUntil(town.Now + 6);
            return order.State.Vehicle;
        }

        Assert.Equal("first", HolderAfter(first, 600));
        var second = town.Add("second", 550);
        Assert.Equal("first", HolderAfter(second, 550));
        Assert.Equal("second", HolderAfter(second, 200));
        Assert.Equal("replacement", order.State.Choice!.Reason.Code);
        Assert.Equal("second", HolderAfter(first, 0));
        Assert.Equal("second", HolderAfter(second, 900));
    }

    [Theory]
    [InlineData("a little late")]
    [InlineData("chosen")]
    [InlineData("arrived")]
    public void A_vehicle_stays_that_is(string how)
    {
        var town = new Town();
        var first = town.Add("first", 100);
        var ride = town.Ride(0, 500);
        town.Settle();
        town.Add("second", 0);
        Assert.True(
            how switch
            {
                "chosen" => town.Fleet.Assign(ride, first, 0),
                "arrived" => town.Fleet.Arrive(ride, 0),
                _ => true,
            }
        );

        town.Fleet.ReportPosition(first, Town.At(how == "a little late" ? 350 : 900), 0);
        town.RunUntil(how == "a little late" ? 200 : 5_000);

        Assert.Equal("first", ride.State.Vehicle);
    }

    [Fact]
    public void A_booked_ride_tells_of_an_estimate_that_moves_far_and_not_of_one_that_drifts()
    {
        var town = new Town();
        var taxi = town.Add("taxi", 0);
        town.Ride(0, 500, pickupAt: 60);
        town.Settle();
        town.Fleet.TakeChanges();

        foreach (var place in new[] { 100, 200, 460, 500 })
        {
            town.Fleet.ReportPosition(taxi, Town.At(place), 0);
            town.Settle();
        }

        var told = Assert.Single(town.Fleet.TakeChanges().Events);
        Assert.Equal((OrderEventKind.Changed, 960), (told.Kind, Math.Round(told.State.DropoffEta!.Value)));
    }
}
