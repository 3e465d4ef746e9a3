using System.Runtime.CompilerServices;
using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Thesis;

/// <summary>
/// The insertion step of Orfanos (2015), section 7.5. A route whose idle share is below θ offers the place with the
/// most profit² / shift (Vansteenwegen et al. 2009); any other offers the one with the most profit² × average slack
/// (Gavalas et al.). Of the two best offers, the one with more profit is taken. A route's offer is kept until the route
/// changes or its place is taken.
/// </summary>
internal sealed class InsertionStep(Instance instance, double theta)
{
    private readonly float[] profits = instance.GreedyProfits();
    private readonly int[] fitting = new int[instance.Width];
    private readonly Offer[] offers = new Offer[instance.RouteCount];

    /// <summary>Every θ above this, up to <see cref="SameUpTo"/>, would have made the same choices so far.</summary>
    public double SameAbove { get; private set; } = -1;

    public double SameUpTo { get; private set; } = 2;

    /// <summary>Inserts until nothing fits or the time is up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Schedule schedule, Search search)
    {
        for (var route = 0; route < offers.Length; route++)
            offers[route] = OfferOf(schedule, route);
        while (!search.IsOutOfTime)
        {
            Offer byShift = default;
            Offer bySlack = default;
            foreach (var offer in offers)
            {
                ref var rival = ref offer.IsBySlack ? ref bySlack : ref byShift;
                if (offer.Value > rival.Value)
                    rival = offer;
            }

            var chosen =
                bySlack.Value == 0 || (byShift.Value > 0 && profits[byShift.Place] >= profits[bySlack.Place])
                    ? byShift
                    : bySlack;
            if (chosen.Value == 0)
                return;
            schedule.Insert(chosen.Place, chosen.Gap);
            for (var route = 0; route < offers.Length; route++)
            {
                if (
                    route == schedule.RouteOf[chosen.Place]
                    || (
                        offers[route].Value > 0
                        && (offers[route].Place == chosen.Place || !schedule.CapsAllow(offers[route].Place, route))
                    )
                )
                    offers[route] = OfferOf(schedule, route);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Offer OfferOf(Schedule schedule, int route)
    {
        var bySlack = theta < 1 && IsIdle(schedule, route);
        var totalSlack = bySlack ? AverageSlack.Total(schedule, route) : 0;
        Offer best = default;
        for (var gap = instance.StartOf(route); gap != instance.EndOf(route); gap = schedule.Next[gap])
        {
            foreach (var place in fitting.AsSpan(0, GapScan.PlacesThatFit(schedule, gap, fitting)))
            {
                var square = (double)profits[place] * profits[place];

                // The small terms keep an insertion with no slack or no shift on offer.
                var value = bySlack
                    ? square * (1e-3 + AverageSlack.After(schedule, place, gap, totalSlack, best.Value / square))
                    : square / Math.Max(1e-3, schedule.Shift(place, gap));
                if (
                    value > best.Value
                    || (value == best.Value && instance.PointOf[place] < instance.PointOf[best.Place])
                )
                    best = new Offer(value, place, gap, bySlack);
            }
        }

        return best;
    }

    /// <summary>Idle time is waiting and unused time together, which is all but travel and visits.</summary>
    private bool IsIdle(Schedule schedule, int route)
    {
        var busy = schedule.TravelOf[route];
        for (var node = schedule.Next[instance.StartOf(route)]; schedule.IsPlace(node); node = schedule.Next[node])
            busy += instance.Duration[node];
        var share = Math.Max(0, 1 - ((double)busy / Math.Max(1, instance.BudgetOf(route))));
        if (share < theta)
            SameAbove = Math.Max(SameAbove, share);
        else
            SameUpTo = Math.Min(SameUpTo, share);
        return share >= theta;
    }

    private readonly record struct Offer(double Value, int Place, int Gap, bool IsBySlack);
}
