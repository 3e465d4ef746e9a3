using Wayfare.Dispatch.Engine.Fleets;

namespace Wayfare.Dispatch.Tests.Engine;

public sealed class FleetChaosTests
{
    [Fact]
    public void Random_days_keep_every_rule_across_restarts_and_leave_no_order_behind()
    {
        var seen = new HashSet<OrderEventKind>();
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var fleet = new Fleet(
                new()
                {
                    Policy = (RidePolicy)(seed % 5),
                    Offers = seed % 2 == 0,
                    MinimizeLongestWait = seed % 3 == 0,
                    MaxWaitSeconds = 400,
                    SpeedMetersPerSecond = 10,
                }
            );
            var now = 0.0;
            var versions = new Dictionary<string, long>();
            for (var step = 0; step < 400; step++)
            {
                now += random.Next(3) * random.Next(30);
                Act(fleet, random, now, $"id-{step}");
                fleet.Advance(now);
                foreach (var (kind, order, state) in fleet.TakeChanges().Events)
                {
                    Assert.Equal(versions.GetValueOrDefault(order.Request.Id) + 1, state.Version);
                    versions[order.Request.Id] = state.Version;
                    seen.Add(kind);
                }

                AssertSound(fleet, now);
                fleet = random.Next(40) == 0 ? Restarted(fleet) : fleet;
            }

            for (var end = now + 20_000; fleet.NextDueAt < end; )
            {
                now = Math.Max(now, fleet.NextDueAt);
                fleet.Advance(now);
            }
            Assert.All(fleet.Orders.Values, order =>
                Assert.True(order.State.Status is OrderStatus.Assigned or OrderStatus.PickedUp or OrderStatus.Waiting)
            );
        }

        Assert.Equal(Enum.GetValues<OrderEventKind>(), seen.Order());
    }

    private static void Act(Fleet fleet, Random random, double now, string id)
    {
        var order = fleet.Orders.Values.ElementAtOrDefault(random.Next(fleet.Orders.Count));
        var vehicle = fleet.Vehicles.Values.ElementAtOrDefault(random.Next(fleet.Vehicles.Count));
        var held = vehicle?.Job.ElementAtOrDefault(random.Next(vehicle.Job.Count));
        VehicleProfile Profile(string name) =>
            new(name)
            {
                Seats = random.Next(5),
                Capacity = random.Next(4),
                IsOnDuty = random.Next(6) > 0,
                Shifts = random.Next(3) == 0 ? [new(now + random.Next(-99, 99), now + random.Next(100, 2_000))] : [],
            };

        switch (random.Next(20))
        {
            case 0 when fleet.Vehicles.Count < 8:
                fleet.AddVehicle(Profile(id), Town.At(random.Next(300)), now);
                break;
            case < 5:
                var request = new OrderRequest(
                    id,
                    (OrderKind)random.Next(2),
                    Town.At(100 * random.Next(3)),
                    Town.At(random.Next(300))
                )
                {
                    Passengers = random.Next(1, 4),
                };
                fleet.Place(
                    request,
                    random.Next(10) == 0 ? null : now + (random.Next(2) * random.Next(-500, 5_000)),
                    now
                );
                break;
            case 5 when vehicle is not null:
                fleet.ChangeVehicle(vehicle, Profile(vehicle.Profile.Id), now);
                break;
            case 6 when vehicle is not null:
                fleet.ReportPosition(vehicle, Town.At(random.Next(300)), now);
                break;
            case 7 when held is not null || order is not null:
                fleet.Retime(held ?? order!, now + random.Next(-500, 2_000), now);
                break;
            case 8 when order is not null:
                fleet.Cancel(order, new("cancelled", ""), now);
                break;
            case 9 when held is not null:
                fleet.Decline(held, now);
                break;
            case > 9 when held is not null:
                _ = fleet.Accept(held, now) || fleet.PickUp(held, now) || fleet.Complete(held, now);
                break;
        }
    }

    private static void AssertSound(Fleet fleet, double now)
    {
        Assert.True(fleet.NextDueAt > now);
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

    private static Fleet Restarted(Fleet fleet)
    {
        var restored = new Fleet(fleet.Settings);
        restored.Restore(
            fleet.Vehicles.Values.Select(vehicle => new Vehicle(vehicle.Profile, vehicle.State)),
            fleet
                .Orders.Values.OrderBy(order => order.State.PlacedAt)
                .Select(order => new Order(order.Request, order.State))
        );
        return restored;
    }
}
