using Wayfare.Checkers.Dispatch;
using Wayfare.Dispatch.Engine.Fleets;

namespace Wayfare.Dispatch.Tests.Engine;

public sealed class FleetChaosTests
{
    [Fact]
    public void Random_days_keep_every_rule_and_every_promise_across_restarts_and_leave_no_order_behind()
    {
        var seen = new HashSet<string>();
        var faults = new List<string>();
        var stages = new HashSet<Stage>();
        for (var seed = 0; seed < 200; seed++)
        {
            var shift = new RandomShift(seed);
            for (var step = 0; step < 400; step++)
            {
                shift.Step();
                AssertSound(shift.Fleet);
            }
            shift.RunOut();

            faults.AddRange(shift.Checker.Faults.Take(1).Select(fault => $"Seed {seed}: {fault}"));
            seen.UnionWith(shift.Seen);
            stages.UnionWith(shift.Checker.Checked.Where(count => count.Value > 10).Select(count => count.Key));
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        string[] reasons =
        [
            "no-show",
            "failed",
            "handed-over",
            "moved",
            "overruled",
            "vehicle-late",
            "order-changed",
            "driver-silent",
        ];
        Assert.Empty(Enum.GetNames<OrderEventKind>().Concat(Enum.GetNames<FixVerdict>()).Concat(reasons).Except(seen));
        Assert.Equal(Enum.GetValues<Stage>(), stages.Order());
    }

    [Fact]
    public void The_checker_finds_a_forgotten_drive_a_made_up_time_and_an_order_that_never_ends()
    {
        var checker = new PromiseChecker(metersPerSecond: 10);
        var station = new Spot(50, 6);
        var faraway = new Spot(50.27, 6);
        Promise Booking(string id, string? cab, double at) =>
            new(id, cab, Stage.Booked, station, faraway, at, at, at + 3_003, IsPinned: false);
        var cabs = new Dictionary<string, Cab>
        {
            ["a"] = new(station, [], false),
            ["b"] = new(faraway, [(3_600, 99_000)], false),
        };

        checker.Observe(
            0,
            cabs,
            [
                Booking("fine", "a", 3_600),
                Booking("next", "a", 7_263),
                Booking("early", "b", 3_660),
                Booking("made-up", null, 60),
            ]
        );
        Array.ForEach(["next", "early", "made-up"], checker.Ended);
        checker.Finish();

        Assert.Equal(4, checker.Faults.Count);
        Assert.All(checker.Faults.Zip(["next", "early", "made-up", "fine never"]), pair =>
            Assert.Contains(pair.Second, pair.First, StringComparison.Ordinal)
        );
    }

    private static void AssertSound(Fleet fleet)
    {
        foreach (var order in fleet.Orders.Values)
            Assert.Equal(
                order.State.Status >= OrderStatus.Offered,
                order.State.Vehicle is { } id && fleet.Vehicles[id].Job.Contains(order)
            );
        foreach (var (profile, job) in fleet.Vehicles.Values.Select(vehicle => (vehicle.Profile, vehicle.Job)))
        {
            Assert.True(
                job.Count <= 1
                    || job.All(order =>
                        order.Request.Kind == OrderKind.Delivery && order.Request.Pickup == job[0].Request.Pickup
                    )
            );
            foreach (var order in job.Where(order => order.State.Status != OrderStatus.PickedUp))
            {
                Assert.True(profile.IsOnDuty && !order.State.DeclinedBy.Contains(profile.Id));
                Assert.True(
                    order.Request.Kind == OrderKind.Ride
                        ? profile.Seats >= order.Request.Passengers
                        : job.Count <= profile.Capacity
                );
            }
        }
    }
}
