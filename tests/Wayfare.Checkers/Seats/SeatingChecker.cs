namespace Wayfare.Checkers.Seats;

/// <summary>A ride between two stop positions. <paramref name="Seat"/> is null if it may sit anywhere.</summary>
public sealed record SeatedRide(int From, int To, string? Seat);

/// <summary>Judges seatings the slow and obvious way.</summary>
public static class SeatingChecker
{
    /// <summary>Each seat that two rides share on some leg.</summary>
    public static IEnumerable<string> DoubleBookings(IEnumerable<SeatedRide> rides) =>
        rides
            .Where(ride => ride.Seat is not null)
            .SelectMany(ride =>
                Enumerable.Range(ride.From, ride.To - ride.From).Select(leg => $"seat {ride.Seat} on leg {leg}")
            )
            .CountBy(place => place)
            .Where(place => place.Value > 1)
            .Select(place => $"{place.Key} is given {place.Value} times");

    public static int PeakLoad(IEnumerable<SeatedRide> rides) =>
        rides
            .SelectMany(ride => Enumerable.Range(ride.From, ride.To - ride.From))
            .CountBy(leg => leg)
            .Select(leg => leg.Value)
            .DefaultIfEmpty()
            .Max();

    /// <summary>Whether every ride can have one seat, by trying all of them. For up to 64 stops.</summary>
    public static bool SeatingExists(IReadOnlyList<string> seats, IReadOnlyList<SeatedRide> rides)
    {
        if (PeakLoad(rides) > seats.Count || DoubleBookings(rides).Any())
            return false;
        var taken = seats
            .Select(seat => rides.Where(ride => ride.Seat == seat).Aggregate(0UL, (legs, ride) => legs | LegsOf(ride)))
            .ToArray();
        return CanPlace([.. rides.Where(ride => ride.Seat is null).OrderBy(ride => ride.From)], 0, taken, []);
    }

    /// <summary>
    /// The fewest seats that one more ride needs among rides that all have theirs; null if it cannot be seated at all.
    /// </summary>
    public static int? FewestSeatsFor(SeatedRide ride, IReadOnlyList<string> seats, IReadOnlyList<SeatedRide> others)
    {
        if (ride.From == ride.To)
            return 0;
        return Enumerable
            .Range(ride.From + 1, ride.To - ride.From)
            .Where(stop => seats.Any(seat => !DoubleBookings([.. others, new SeatedRide(ride.From, stop, seat)]).Any()))
            .Select(stop => 1 + FewestSeatsFor(ride with { From = stop }, seats, others))
            .Min();
    }

    private static bool CanPlace(SeatedRide[] rides, int next, ulong[] taken, HashSet<string> deadEnds)
    {
        if (next == rides.Length)
            return true;
        if (!deadEnds.Add($"{next}:{string.Join(',', taken.Select(legs => legs >> rides[next].From).Order())}"))
            return false;
        var wanted = LegsOf(rides[next]);
        for (var seat = 0; seat < taken.Length; seat++)
        {
            if ((taken[seat] & wanted) != 0)
                continue;
            taken[seat] ^= wanted;
            var works = CanPlace(rides, next + 1, taken, deadEnds);
            taken[seat] ^= wanted;
            if (works)
                return true;
        }

        return false;
    }

    private static ulong LegsOf(SeatedRide ride) => (1UL << ride.To) - (1UL << ride.From);
}
