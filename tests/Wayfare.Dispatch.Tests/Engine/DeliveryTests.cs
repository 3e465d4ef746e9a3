using Wayfare.Dispatch.Engine.Deliveries;
using Wayfare.Dispatch.Engine.Fleets;

namespace Wayfare.Dispatch.Tests.Engine;

public sealed class DeliveryTests
{
    [Fact]
    public void A_courier_is_sent_as_late_as_is_safe()
    {
        var town = new Town();
        town.Add("courier", 300);
        var meal = town.Meal(0, 400, readyAt: 1_200);
        town.RunUntil(650);
        Assert.Equal((OrderStatus.Open, "courier"), (meal.State.Status, meal.State.PlannedVehicle));
        town.RunUntil(670);
        Assert.Equal(
            (OrderStatus.Assigned, 1_200.0, 1_840),
            (meal.State.Status, meal.State.PickupEta, Math.Round(meal.State.DropoffEta!.Value))
        );
    }

    [Fact]
    public void Orders_from_one_restaurant_share_a_courier_up_to_its_capacity_nearest_door_first()
    {
        var town = new Town();
        var courier = town.Add(new VehicleProfile("courier") { Capacity = 2 }, 100);
        var far = town.Meal(0, 500);
        town.Settle();
        var near = town.Meal(0, 400);
        var elsewhere = town.Meal(5, 400);
        town.Settle();
        var third = town.Meal(0, 450);
        town.Settle();
        Assert.Equal([near, far], courier.Job);
        Assert.Equal((OrderStatus.Open, OrderStatus.Open), (third.State.Status, elsewhere.State.Status));
    }

    [Fact]
    public void Orders_travel_alone_while_couriers_are_plenty()
    {
        var town = new Town();
        town.Add("one", 10);
        town.Add("two", 20);
        var north = town.Meal(0, 500);
        var south = town.Meal(0, -500);
        town.Settle();
        Assert.Equal(["one", "two"], new[] { north.State.Vehicle, south.State.Vehicle }.Order());
    }

    [Fact]
    public void A_late_kitchen_frees_the_courier_for_other_work()
    {
        var town = new Town();
        town.Add("courier", 10);
        var late = town.Meal(0, 400);
        town.Settle();
        var other = town.Meal(50, 200);
        town.Fleet.Retime(late, 2_400, 0);
        town.Settle();
        Assert.Equal((OrderStatus.Open, "courier"), (late.State.Status, other.State.Vehicle));
    }

    [Fact]
    public void When_a_courier_drops_out_only_the_food_not_picked_up_moves()
    {
        var town = new Town();
        var leaving = town.Add("leaving", 10);
        var carried = town.Meal(0, 400);
        var left = town.Meal(0, 410);
        town.Settle();
        town.Fleet.PickUp(carried, 0);
        town.Add("relief", 100);
        town.Fleet.ChangeVehicle(leaving, leaving.Profile with { IsOnDuty = false }, 0);
        town.Settle();
        Assert.Equal(("leaving", "relief"), (carried.State.Vehicle, left.State.Vehicle));
        Assert.True(town.Fleet.Complete(carried, 500));
    }

    [Fact]
    public void A_cancellation_brings_the_rest_of_the_bundle_forward()
    {
        var town = new Town();
        town.Add("courier", 10);
        var first = town.Meal(0, 400);
        var second = town.Meal(0, 500);
        town.Settle();
        var before = second.State.DropoffEta!.Value;
        town.Fleet.Cancel(first, new("cancelled", ""), 0);
        Assert.Equal(before - 240, second.State.DropoffEta!.Value, tolerance: 1e-6);
    }

    [Fact]
    public void Priority_goes_first_but_not_past_an_order_that_is_running_out_of_time()
    {
        foreach (var waited in new[] { 0, 4_000 })
        {
            var town = new Town();
            var plain = town.Meal(10, 400);
            town.RunUntil(waited);
            var paid = town.Meal(-20, -400, change: meal => meal with { IsPriority = true });
            town.Add("courier", 0);
            town.Settle();
            Assert.Equal("courier", (waited == 0 ? paid : plain).State.Vehicle);
        }
    }

    [Theory]
    [InlineData(DeliveryPolicy.Customer, "busy")]
    [InlineData(DeliveryPolicy.Courier, "overlooked")]
    public void The_courier_policy_favours_whoever_is_behind(DeliveryPolicy policy, string expected)
    {
        var town = new Town(new() { Delivery = new() { Policy = policy } });
        VehicleState Day(double place, int orders) =>
            new()
            {
                Position = Town.At(place),
                Duty = [new(-7_200, 7_200)],
                DayStartedAt = -7_200,
                DeliveriesToday = orders,
            };
        town.Fleet.Restore([new(new("busy"), Day(10, 5)), new(new("overlooked"), Day(60, 0))], []);
        var meal = town.Meal(0, 400);
        town.Settle();
        Assert.Equal(expected, meal.State.Vehicle);
    }
}
