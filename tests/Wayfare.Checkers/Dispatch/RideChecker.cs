namespace Wayfare.Checkers.Dispatch;

/// <summary>Checks that a simulated day of rides could really have been driven.</summary>
public sealed record RideChecker(
    IReadOnlyList<Spot> Starts,
    IReadOnlyList<(double Seconds, Spot Pickup, Spot Dropoff)> Trips,
    double MetersPerSecond,
    double MaxWaitSeconds
)
{
    private const double Slack = 1e-4;

    /// <summary>Every broken rule, as a sentence.</summary>
    public List<string> Faults(
        IReadOnlyList<(int Trip, int Taxi, double PickupSeconds)> rides,
        double meanWaitSeconds,
        double emptyKm
    )
    {
        List<string> faults =
        [
            .. rides
                .CountBy(ride => ride.Trip)
                .Where(count => count.Value > 1)
                .Select(count => $"Trip {count.Key} is served twice."),
        ];
        var leastEmptyMeters = 0.0;
        foreach (var taxi in rides.GroupBy(ride => ride.Taxi))
        {
            var place = Starts[taxi.Key];
            var freeAt = 0.0;
            foreach (
                var (trip, _, pickupAt) in taxi.OrderBy(ride => ride.PickupSeconds)
                    .ThenBy(ride => Globe.Meters(Trips[ride.Trip].Pickup, Trips[ride.Trip].Dropoff))
            )
            {
                var (requestedAt, pickup, dropoff) = Trips[trip];
                if (pickupAt < requestedAt - Slack || pickupAt > requestedAt + MaxWaitSeconds + Slack)
                    faults.Add($"Trip {trip} is picked up outside its window.");
                if (pickupAt < freeAt + (Globe.Meters(place, pickup) / MetersPerSecond) - Slack)
                    faults.Add($"Taxi {taxi.Key} cannot reach trip {trip} in time.");
                leastEmptyMeters += Globe.Meters(place, pickup);
                place = dropoff;
                freeAt = pickupAt + (Globe.Meters(pickup, dropoff) / MetersPerSecond);
            }
        }

        if (
            Math.Abs(
                rides.Select(ride => ride.PickupSeconds - Trips[ride.Trip].Seconds).DefaultIfEmpty().Average()
                    - meanWaitSeconds
            ) > Slack
        )
            faults.Add("The mean wait is not that of the rides.");
        if (emptyKm < (leastEmptyMeters / 1000) - Slack)
            faults.Add("The empty distance is less than the rides need.");
        return faults;
    }
}
