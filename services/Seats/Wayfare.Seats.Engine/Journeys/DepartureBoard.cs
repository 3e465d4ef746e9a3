namespace Wayfare.Seats.Engine;

/// <summary>The ways on from one station to the destination.</summary>
internal sealed class DepartureBoard
{
    private readonly List<Onward> all;
    private readonly List<Onward> unbeaten;

    public DepartureBoard(IEnumerable<Onward> departures)
    {
        all = InOrder(departures);
        unbeaten = UnbeatenAmong(all);
    }

    /// <summary>Those that no later departure matches in arrival, in rising order of both.</summary>
    public static List<Onward> Unbeaten(IEnumerable<Onward> departures) => UnbeatenAmong(InOrder(departures));

    /// <summary>The allowed way on that arrives first, if it arrives by the given time.</summary>
    public Onward? Best(
        TripCall arrival,
        long earliestSeconds,
        long latestSeconds,
        long arriveBySeconds,
        IChangeRules rules
    )
    {
        Onward? best = null;
        var refusedUntilSeconds = long.MinValue;
        for (var i = FirstFrom(unbeaten, earliestSeconds); i < unbeaten.Count && best is null; i++)
        {
            var next = unbeaten[i];
            if (next.DepartureSeconds > latestSeconds || next.ArrivalSeconds > arriveBySeconds)
                break;

            if (IsAllowed(arrival, next, rules))
                best = next;
            else
                refusedUntilSeconds = next.DepartureSeconds;
        }

        if (refusedUntilSeconds == long.MinValue)
            return best;

        // A departure that the rules refuse may have hidden a slower one that they allow.
        for (
            var i = FirstFrom(all, earliestSeconds);
            i < all.Count && all[i].DepartureSeconds <= refusedUntilSeconds;
            i++
        )
        {
            var isBetter = best is null
                ? all[i].ArrivalSeconds <= arriveBySeconds
                : all[i].ArrivalSeconds < best.ArrivalSeconds;
            if (isBetter && IsAllowed(arrival, all[i], rules))
                best = all[i];
        }

        return best;
    }

    private static bool IsAllowed(TripCall arrival, Onward next, IChangeRules rules) =>
        !next.Uses(arrival.Trip) && rules.Allows(arrival, new TripCall(next.Ride.Trip, next.Ride.Calls.From));

    private static List<Onward> InOrder(IEnumerable<Onward> departures) =>
        [
            .. departures
                .OrderByDescending(onward => onward.DepartureSeconds)
                .ThenBy(onward => onward.ArrivalSeconds)
                .Reverse(),
        ];

    private static List<Onward> UnbeatenAmong(List<Onward> inOrder)
    {
        var kept = new List<Onward>();
        for (var i = inOrder.Count - 1; i >= 0; i--)
        {
            if (kept.Count == 0 || inOrder[i].ArrivalSeconds < kept[^1].ArrivalSeconds)
                kept.Add(inOrder[i]);
        }

        kept.Reverse();
        return kept;
    }

    private static int FirstFrom(List<Onward> departures, long seconds)
    {
        var low = 0;
        var high = departures.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (departures[middle].DepartureSeconds < seconds)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }
}
