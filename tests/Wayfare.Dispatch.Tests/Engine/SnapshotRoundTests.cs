using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Engine.Travel;
using Wayfare.Geo;

namespace Wayfare.Dispatch.Tests.Engine;

public sealed class SnapshotRoundTests
{
    [Fact]
    public void A_round_on_a_snapshot_decides_as_one_on_the_fleet_and_touches_nothing_until_applied()
    {
        static Town Crowded()
        {
            var town = new Town();
            var random = new Random(1);
            for (var index = 0; index < 60; index++)
            {
                town.Add($"{index}", random.NextDouble() * 900);
                town.Ride(random.NextDouble() * 900, 0);
                town.Meal(100 * random.Next(5), random.NextDouble() * 900, readyAt: random.Next(900));
            }
            return town;
        }
        var direct = Crowded();
        var deferred = Crowded();
        direct.Settle();

        deferred.Fleet.AdvanceQuickly(0);
        var round = deferred.Fleet.TakeRound(0)!;
        round.Compute();
        Assert.All(deferred.Fleet.Orders.Values, order =>
            Assert.Null(order.State.Vehicle ?? order.State.PlannedVehicle)
        );
        deferred.Fleet.Apply(round, 0);

        Assert.Equal(
            direct
                .Fleet.Orders.Values.Select(order =>
                    (order.Request.Id, order.State.Vehicle, order.State.PlannedVehicle)
                )
                .Order(),
            deferred
                .Fleet.Orders.Values.Select(order =>
                    (order.Request.Id, order.State.Vehicle, order.State.PlannedVehicle)
                )
                .Order()
        );
    }

    [Fact]
    public void Only_what_still_holds_is_applied()
    {
        var town = new Town(new() { MaxWaitSeconds = 100 });
        var taxis = Enumerable.Range(0, 6).Select(index => town.Add($"{index}", 1_000 * index)).ToList();
        var rides = Enumerable.Range(0, 6).Select(index => town.Ride(1_000 * index, 0)).ToList();
        var round = town.Fleet.TakeRound(0)!;
        round.Compute();

        town.Fleet.Cancel(rides[0], new("cancelled", ""), 1);
        town.Fleet.ChangeVehicle(taxis[1], taxis[1].Profile with { IsOnDuty = false }, 1);
        town.Fleet.ReportPosition(taxis[2], Town.At(2_500), 1);
        town.Fleet.Assign(rides[3], taxis[4], 1);
        town.Fleet.Apply(round, 1);

        Assert.Equal([null, null, null, "4", null, "5"], rides.Select(ride => ride.State.Vehicle));
    }

    [Fact]
    public void On_streets_a_crowd_gets_the_same_least_wait_as_on_straight_lines_of_the_same_length()
    {
        for (var seed = 0; seed < 10; seed++)
        {
            double TotalWait(ITravelTimes travel)
            {
                var random = new Random(seed);
                var fleet = new Fleet(new() { MaxWaitSeconds = 9_000 }, travel);
                for (var index = 0; index < 150; index++)
                    fleet.AddVehicle(
                        new($"{index}") { Seats = random.Next(1, 5) },
                        Town.At(random.NextDouble() * 3_000),
                        0
                    );
                for (var index = 0; index < 100; index++)
                    fleet.Place(
                        new($"{index}", OrderKind.Ride, Town.At(random.Next(3) * 700), Town.At(0))
                        {
                            Passengers = random.Next(1, 3),
                        },
                        0,
                        0
                    );
                fleet.Advance(0);
                return fleet.Orders.Values.Sum(order => order.State.PickupEta!.Value);
            }

            Assert.Equal(TotalWait(new StraightLines(5)), TotalWait(new SlowStreets()), tolerance: 0.01);
        }
    }

    [Fact]
    public void Speeds_are_learned_for_each_hour_and_odd_rides_teach_nothing()
    {
        var speeds = new HourlySpeeds([]);
        Assert.Same(speeds, speeds.With(8, mapSeconds: 600, realSeconds: 5).With(8, 600, 9_000).With(8, 10, 20));

        for (var ride = 0; ride < 100; ride++)
            speeds = speeds.With(hour: 8, mapSeconds: 600, realSeconds: 1_200).With(hour: 23, 600, 500);

        Assert.Equal(0.5, speeds.FactorIn(8), tolerance: 0.03);
        Assert.Equal(1.2, speeds.FactorIn(23), tolerance: 0.04);
        Assert.InRange(speeds.FactorIn(12), 0.7, 0.9);
    }

    private sealed class SlowStreets : ITravelTimes
    {
        public double TopMetersPerSecond => 30;

        public bool IsCostly => true;

        public double Seconds(GeoPoint from, GeoPoint to) => from.MetersTo(to) / 10;

        public double SlownessAt(double time) => 2;
    }
}
