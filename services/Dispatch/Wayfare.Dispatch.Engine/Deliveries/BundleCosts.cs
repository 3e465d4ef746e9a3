using Wayfare.Dispatch.Engine.Fleets;

namespace Wayfare.Dispatch.Engine.Deliveries;

/// <summary>Builds bundles and prices them under a fleet's weights, in weighted seconds.</summary>
internal sealed class BundleCosts(FleetState fleet, double now)
{
    // Lateness weighs more as it grows, three times at this much, so that nobody is passed over for ever.
    private const double LatenessScaleSeconds = 2_400;

    // About one trip, which is how long a bundle waits when no courier is left for it.
    private const double DeferralSeconds = 1_500;

    // The cost of losing an order, which comes into play as its spare time falls below the second figure.
    private const double LostOrderSeconds = 7_200;
    private const double UrgentSeconds = 1_800;

    private readonly DeliverySettings settings = fleet.Settings.Delivery;
    private readonly DeliveryWeights weights = fleet.Settings.Delivery.WeightsInUse;
    private readonly Dictionary<(Order From, Order To), double> legs = [];

    public Bundle InOrder(Order[] orders, Courier? courier)
    {
        var offsets = new double[orders.Length];
        var road = 0.0;
        var readyAt = now;
        var latestPickup = double.PositiveInfinity;
        for (var stop = 0; stop < orders.Length; stop++)
        {
            road += stop == 0 ? fleet.DirectSeconds(orders[0]) : Leg(orders[stop - 1], orders[stop]);
            offsets[stop] =
                (settings.PickupServiceSeconds / 2) + road + ((stop + 0.5) * settings.DropoffServiceSeconds);
            readyAt = Math.Max(readyAt, orders[stop].ReadyAt);
            latestPickup = Math.Min(latestPickup, orders[stop].State.GiveUpAt - offsets[stop]);
        }

        return new(orders, offsets, road, readyAt, latestPickup, courier);
    }

    /// <summary>Both bundles as one, by inserting each order of the second where it costs least.</summary>
    public Bundle Joined(Bundle first, Bundle second, double pickupAt)
    {
        var joined = first with { Courier = first.Courier ?? second.Courier };
        foreach (var order in second.Orders)
        {
            var before = joined;
            joined = Enumerable
                .Range(0, before.Orders.Length + 1)
                .Select(place =>
                    InOrder([.. before.Orders.AsSpan(..place), order, .. before.Orders.AsSpan(place..)], before.Courier)
                )
                .MinBy(trial => Carrying(trial, pickupAt) + (pickupAt > trial.LatestPickup ? LostOrderSeconds : 0))!;
        }

        return joined;
    }

    public double PickupTime(Bundle bundle, in Approach approach) =>
        Math.Max(bundle.ReadyAt, approach.ArrivesAt + (settings.PickupServiceSeconds / 2));

    /// <summary>Infinite if the courier cannot take the bundle.</summary>
    public double Of(Bundle bundle, in Approach approach)
    {
        var courier = approach.Courier;
        var pickupAt = PickupTime(bundle, approach);
        var size = bundle.Orders.Length;
        if (pickupAt > bundle.LatestPickup || pickupAt > courier.WorksUntil || size > courier.Vehicle.Profile.Capacity)
            return double.PositiveInfinity;
        foreach (var order in bundle.Orders)
        {
            if (!courier.Vehicle.MayTake(order))
                return double.PositiveInfinity;
        }

        var endsAt = pickupAt + bundle.Offsets[^1];
        if (
            !BookingChain.KeepsBookings(
                fleet,
                courier.Vehicle,
                bundle.Orders[^1],
                endsAt + (settings.DropoffServiceSeconds / 2)
            )
        )
            return double.PositiveInfinity;

        return Waiting(bundle, pickupAt)
            + (weights.Wait * courier.WorthSeconds)
            + (weights.Finish * (endsAt - courier.FreeAt))
            + (weights.Road * (approach.DriveSeconds + bundle.RoadSeconds))
            + (weights.Fairness * 60 * size * (courier.Lead + (size / 2.0)) * courier.FairnessScale);
    }

    /// <summary>What it adds to put a bundle off until couriers have made another trip.</summary>
    public double OfDeferring(Bundle bundle, in Approach best)
    {
        var soonestPickup = PickupTime(bundle, best);
        var later = PickupTime(bundle, best with { DriveSeconds = best.DriveSeconds + DeferralSeconds });
        var risk = Math.Clamp(1 - ((bundle.LatestPickup - later) / UrgentSeconds), 0, 1);
        return Waiting(bundle, later)
            - Waiting(bundle, soonestPickup)
            + (risk * LostOrderSeconds * (weights.Wait + weights.Finish + weights.Road + (weights.Fairness / 100)));
    }

    private double Carrying(Bundle bundle, double pickupAt) =>
        Waiting(bundle, pickupAt) + ((weights.Finish + weights.Road) * bundle.RoadSeconds);

    private double Waiting(Bundle bundle, double pickupAt)
    {
        var cost = 0.0;
        for (var stop = 0; stop < bundle.Orders.Length; stop++)
        {
            var order = bundle.Orders[stop];
            var dropoffAt = pickupAt + bundle.Offsets[stop];
            var late = Math.Max(
                0,
                dropoffAt
                    - (
                        order.Request.PromisedAt
                        ?? Math.Max(order.State.PlacedAt + settings.PromiseSeconds, order.ReadyAt)
                    )
            );
            cost +=
                ((order.Request.IsPriority ? weights.Priority : 1) * (dropoffAt - now))
                + (late * late / LatenessScaleSeconds);
        }

        return weights.Wait * cost;
    }

    private double Leg(Order from, Order to)
    {
        if (!legs.TryGetValue((from, to), out var seconds))
        {
            seconds = fleet.Seconds(from.Request.Dropoff, to.Request.Dropoff, now);
            legs[(from, to)] = seconds;
        }
        return seconds;
    }
}
