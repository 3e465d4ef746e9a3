using Wayfare.Dispatch.Engine.Deliveries;
using Wayfare.Dispatch.Engine.Rides;

namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>
/// Decides when to match. News is acted on at once while the fleet is quiet. The larger a round, the longer the
/// next one waits, which bounds the work and lets orders gather when matching them together gains most.
/// </summary>
internal sealed class MatchingRounds(FleetState fleet, JobAssigner jobs)
{
    private const double PlainBatchSeconds = 15;
    private const double LongestGapSeconds = 5;
    private const double PairsPerSecondOfGap = 10_000;
    private const double PairsWithoutGap = 2_000;
    private const int MostRides = 10_000;
    private const int MostDeliveries = 1_000;

    private double lastRoundAt = double.NegativeInfinity;
    private double lastRepositionedAt = double.NegativeInfinity;
    private double gapSeconds;

    public double NextDueAt => Math.Min(NextRoundAt, NextRepositioningAt);

    private double NextRoundAt
    {
        get
        {
            if (fleet.Open.Count == 0)
                return double.PositiveInfinity;

            var gap = fleet.HasNews ? gapSeconds : Math.Max(gapSeconds, LongestGapSeconds);
            return lastRoundAt + gap;
        }
    }

    private double NextRepositioningAt =>
        Repositioning.For(fleet) is { } repositioning
        && lastRepositionedAt < fleet.Recent.LastPlacedAt + repositioning.MemorySeconds
            ? lastRepositionedAt + Repositioning.EverySeconds
            : double.PositiveInfinity;

    public void RunIfDue(double now)
    {
        if (now >= NextRoundAt)
            Match(now);
        if (now >= NextRepositioningAt)
        {
            lastRepositionedAt = now;
            Repositioning.For(fleet)?.Run(fleet, jobs, now);
        }
    }

    private List<Order> MostUrgent(OrderKind kind, int most) =>
        [.. fleet.Open.Where(order => order.Request.Kind == kind).OrderBy(order => order.State.GiveUpAt).Take(most)];

    private void Match(double now)
    {
        var pairs = (double)fleet.Open.Count * fleet.Vehicles.Count;
        gapSeconds = fleet.Settings.Policy switch
        {
            RidePolicy.Batch => PlainBatchSeconds,
            RidePolicy.Nearest => Math.Clamp((pairs - PairsWithoutGap) / PairsPerSecondOfGap, 0, 1),
            _ => Math.Clamp((pairs - PairsWithoutGap) / PairsPerSecondOfGap, 0, LongestGapSeconds),
        };

        var rides = MostUrgent(OrderKind.Ride, MostRides);
        var deliveries = MostUrgent(OrderKind.Delivery, MostDeliveries);
        if (rides.Count > 0 && fleet.Settings.Policy is RidePolicy.Best or RidePolicy.Batch)
            new RideMatching(fleet, jobs, now).Run(rides);
        else if (rides.Count > 0)
            new SequentialRideMatching(fleet, jobs, now).Run(rides);
        if (deliveries.Count > 0)
            new DeliveryRound(fleet, jobs, now).Run(deliveries);
        lastRoundAt = now;
        fleet.HasNews = false;
    }
}
