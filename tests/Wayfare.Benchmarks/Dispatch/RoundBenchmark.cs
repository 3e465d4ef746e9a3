using System.CommandLine;
using System.Diagnostics;
using Google.OrTools.Graph;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Engine.Simulation;
using Wayfare.Geo;

namespace Wayfare.Benchmarks.Dispatch;

internal static class RoundBenchmark
{
    private const double MetersPerSecond = 5;

    public static Command Command
    {
        get
        {
            var command = new Command(
                "dispatch-round",
                "One matching round of a large fleet, beside OR-Tools on the same costs."
            );
            command.SetAction(_ => Run());
            return command;
        }
    }

    private static void Run()
    {
        if (RealTrips.Read() is not { } file)
            return;
        foreach (
            var (vehicles, orders, isCrowd) in new[]
            {
                (5_000, 1_000, false),
                (5_000, 1_000, true),
                (50_000, 1_000, false),
                (50_000, 10_000, false),
            }
        )
        {
            // Vehicles stand near real drop-offs. Orders start near real pickups or, in a crowd, all near the first.
            var random = new Random(1);
            GeoPoint Near(GeoPoint point) =>
                new(point.Lat + ((random.NextDouble() - 0.5) / 250), point.Lon + ((random.NextDouble() - 0.5) / 190));
            GeoPoint[] places = [.. random.GetItems(file.Trips, vehicles).Select(trip => Near(trip.Dropoff))];
            TimedTrip[] rides =
            [
                .. random
                    .GetItems(file.Trips, orders)
                    .Select(trip => trip with { Pickup = Near(isCrowd ? file.Trips[0].Pickup : trip.Pickup) }),
            ];

            var runs = Enumerable
                .Range(0, 7)
                .Select(_ => Round(places, rides))
                .OrderBy(run => run.Milliseconds)
                .ToList();
            Console.WriteLine(
                $"{vehicles, 6:N0} vehicles{orders, 7:N0} orders{(isCrowd ? " in one crowd" : ""), -13} median {runs[3].Milliseconds, 6:F1} ms, slowest {runs[^1].Milliseconds, 6:F1} ms; total wait {runs[3].WaitSeconds:N1} s"
            );
            if (vehicles == 5_000)
                CompareWithOrTools(places, rides);
        }
    }

    /// <summary>The whole round: finding candidates, matching, and assigning with reasons.</summary>
    private static (double Milliseconds, double WaitSeconds) Round(GeoPoint[] places, TimedTrip[] rides)
    {
        var fleet = new Fleet(
            new()
            {
                SpeedMetersPerSecond = MetersPerSecond,
                MaxWaitSeconds = 86_400,
                Reposition = false,
            }
        );
        foreach (var (index, place) in places.Index())
            fleet.AddVehicle(new($"{index}"), place, now: 0);
        var orders = rides
            .Select(
                (ride, index) =>
                    fleet.Place(new($"{index}", OrderKind.Ride, ride.Pickup, ride.Dropoff), pickupAt: 0, now: 0)
            )
            .ToList();
        GC.Collect();
        var watch = Stopwatch.StartNew();
        fleet.Advance(now: 0);
        var milliseconds = watch.Elapsed.TotalMilliseconds;
        return orders.TrueForAll(order => order.State.Status == OrderStatus.Assigned)
            ? (milliseconds, orders.Sum(order => order.State.PickupEta!.Value))
            : throw new InvalidOperationException("The round left an order unassigned.");
    }

    // Its assignment solver wants a square problem. Each spare row may take any of a band of columns at no cost,
    // which is the fewest arcs that still let every set of vehicles stay unused.
    private static void CompareWithOrTools(GeoPoint[] places, TimedTrip[] rides)
    {
        using var solver = new LinearSumAssignment();
        for (var row = 0; row < rides.Length; row++)
        {
            for (var column = 0; column < places.Length; column++)
                solver.AddArcWithCost(
                    row,
                    column,
                    (long)Math.Round(1000 * places[column].MetersTo(rides[row].Pickup) / MetersPerSecond)
                );
        }

        for (var spare = 0; spare < places.Length - rides.Length; spare++)
        {
            for (var column = spare; column <= spare + rides.Length; column++)
                solver.AddArcWithCost(rides.Length + spare, column, 0);
        }

        var watch = Stopwatch.StartNew();
        var status = solver.Solve();
        Console.WriteLine(
            $"       OR-Tools LinearSumAssignment, solving only: {watch.Elapsed.TotalMilliseconds:N0} ms, {status}; total wait {solver.OptimalCost() / 1000.0:N1} s"
        );
    }
}
