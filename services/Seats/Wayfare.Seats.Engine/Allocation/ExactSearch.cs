namespace Wayfare.Seats.Engine;

/// <summary>
/// Seats all flexible tickets of a pool afresh around the pinned ones. That is precolouring extension on an interval
/// graph, NP-hard in general (Biró, Hujter and Tuza, 1992), so the depth-first search stops after a fixed amount of
/// work. Tickets go in boarding order, each to the seat whose next pinned ticket comes soonest; seats with the same
/// future are tried once.
/// </summary>
internal sealed class ExactSearch
{
    private const int MaxSeatVisits = 3_000_000;

    private readonly int[] seats;
    private readonly LegRange[] rides;
    private readonly int stops;

    // By stop, then seat: the stop of the next pinned ticket in the high bits, and a name for all that follows it in
    // the low ones.
    private readonly long[] futures;

    private ExactSearch(SeatPlan plan, int[] seats, LegRange[] rides)
    {
        this.seats = seats;
        this.rides = rides;
        stops = plan.Stops;
        futures = new long[stops * seats.Length];
        futures.AsSpan((stops - 1) * seats.Length).Fill((long)(stops - 1) << 32);
        var names = new Dictionary<(int Stop, long Future), int>();
        for (var stop = stops - 2; stop >= 0; stop--)
        {
            for (var i = 0; i < seats.Length; i++)
            {
                var rest = futures[((stop + 1) * seats.Length) + i];
                var isFree = plan.Pinned.IsFree(seats[i], new LegRange(stop, stop + 1));
                if (!isFree)
                    names.TryAdd((stop, rest), names.Count + 1);
                futures[(stop * seats.Length) + i] = isFree ? rest : ((long)stop << 32) + names[(stop, rest)];
            }
        }
    }

    /// <summary>On success the newcomers, which had no seat, are seated too. On failure nothing has changed.</summary>
    public static bool TrySeat(SeatPlan plan, Pool pool, IReadOnlyList<int> newcomers)
    {
        if (
            (long)plan.Capacity(pool) * Math.Max(plan.Stops, plan.FlexibleCount(pool) + newcomers.Count)
            > MaxSeatVisits
        )
            return false;
        var tickets = plan
            .Tickets.Where(ticket =>
                plan[ticket] is { IsPinned: false, IsSeated: true } placement && placement.Pool == pool
            )
            .Concat(newcomers)
            .OrderBy(ticket => plan[ticket].Legs.From)
            .ThenByDescending(ticket => plan[ticket].Legs.To)
            .ToArray();
        var search = new ExactSearch(
            plan,
            [.. plan.Usable(pool).Members()],
            [.. tickets.Select(ticket => plan[ticket].Legs)]
        );
        if (search.IsPlainlyImpossible() || search.Run() is not { } chosen)
            return false;
        SeatingRepair.MoveAll(plan, [.. tickets.Select((ticket, i) => (ticket, search.seats[chosen[i]]))]);
        return true;
    }

    /// <summary>Rides that all cover a stretch need that many seats without a pinned ticket on it.</summary>
    private bool IsPlainlyImpossible()
    {
        var boardedByEnd = new int[stops];
        var next = 0;
        for (var from = 0; from < stops - 1; from++)
        {
            for (; next < rides.Length && rides[next].From == from; next++)
                boardedByEnd[rides[next].To]++;
            var seatsByEnd = new int[stops];
            foreach (var future in futures.AsSpan(from * seats.Length, seats.Length))
                seatsByEnd[future >> 32]++;
            for (int to = stops - 1, spare = 0; to > from; to--)
            {
                spare += seatsByEnd[to] - boardedByEnd[to];
                if (spare < 0)
                    return true;
            }
        }

        return false;
    }

    private int[]? Run()
    {
        var freeFrom = new int[seats.Length];
        var chosen = new int[rides.Length];
        var freeFromBefore = new int[rides.Length];
        var lastTried = new long[rides.Length + 1];
        var depth = 0;
        for (var visits = 0; depth >= 0 && depth < rides.Length && visits <= MaxSeatVisits; visits += seats.Length)
        {
            var seat = NextSeat(rides[depth], freeFrom, ref lastTried[depth]);
            if (seat >= 0)
            {
                chosen[depth] = seat;
                freeFromBefore[depth] = freeFrom[seat];
                freeFrom[seat] = rides[depth].To;
                depth++;

                // Tickets for the same legs are interchangeable, so only one of their orders is tried.
                lastTried[depth] =
                    depth < rides.Length && rides[depth] == rides[depth - 1] ? lastTried[depth - 1] - 1 : 0;
            }
            else if (--depth >= 0)
            {
                freeFrom[chosen[depth]] = freeFromBefore[depth];
            }
        }

        return depth == rides.Length ? chosen : null;
    }

    private int NextSeat(LegRange ride, int[] freeFrom, ref long lastTried)
    {
        var row = futures.AsSpan(ride.From * seats.Length, seats.Length);
        var above = Math.Max(lastTried, ((long)ride.To << 32) - 1);
        var best = -1;
        var bestFuture = long.MaxValue;
        for (var i = 0; i < row.Length; i++)
        {
            if (row[i] > above && row[i] < bestFuture && freeFrom[i] <= ride.From)
            {
                best = i;
                bestFuture = row[i];
            }
        }

        lastTried = bestFuture;
        return best;
    }
}
