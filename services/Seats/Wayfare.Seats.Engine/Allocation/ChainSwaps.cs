namespace Wayfare.Seats.Engine;

/// <summary>
/// Frees one seat for a whole ride by swapping chains of flexible tickets between two seats. A seat that is free up to
/// a stop and one that is free from it can exchange everything after that stop, or everything before it. With no pinned
/// ticket in the way this always succeeds while every leg has room, in at most one swap a leg.
/// </summary>
internal static class ChainSwaps
{
    private const int MaxStarts = 12;
    private const int MaxPartners = 48;

    public static int FreeASeat(SeatPlan plan, Pool pool, LegRange legs)
    {
        foreach (var start in LongestFreeFrom(plan, pool, legs.From).Take(MaxStarts))
        {
            var mark = plan.Mark;
            var seat = start;
            while (seat != Occupancy.NoSeat)
            {
                var stop = plan.Taken.FreeUntil(seat, legs.From);
                if (stop >= legs.To)
                    break;

                seat = Extend(plan, pool, seat, legs, stop);
            }

            if (seat != Occupancy.NoSeat)
                return seat;
            plan.UndoTo(mark);
        }

        return Occupancy.NoSeat;
    }

    /// <summary>Gives a seat that is free from the ride's start to beyond <paramref name="stop"/>.</summary>
    private static int Extend(SeatPlan plan, Pool pool, int seat, LegRange legs, int stop)
    {
        foreach (var partner in LongestFreeFrom(plan, pool, stop).Take(MaxPartners))
        {
            if (
                TrySwap(plan, seat, partner, new LegRange(stop, Math.Min(legs.To, plan.Taken.FreeUntil(partner, stop))))
            )
                return seat;
            if (TrySwap(plan, seat, partner, new LegRange(legs.From, stop)))
                return partner;
        }

        return Occupancy.NoSeat;
    }

    private static IEnumerable<int> LongestFreeFrom(SeatPlan plan, Pool pool, int stop) =>
        plan
            .Taken.FreeAmong(plan.Usable(pool), new LegRange(stop, stop + 1))
            .Members()
            .Take(512)
            .OrderByDescending(seat => plan.Taken.FreeUntil(seat, stop));

    /// <summary>
    /// Exchanges two seats' tickets on the least stretch that covers the range and cuts no ticket, unless one is
    /// pinned.
    /// </summary>
    private static bool TrySwap(SeatPlan plan, int seat, int partner, LegRange stretch)
    {
        List<int> tickets = [.. plan.TicketsOn(seat), .. plan.TicketsOn(partner)];
        for (var before = default(LegRange); before != stretch; )
        {
            before = stretch;
            foreach (var ticket in tickets)
            {
                var placement = plan[ticket];
                if (!placement.Legs.Overlaps(stretch))
                    continue;
                if (placement.IsPinned)
                    return false;
                stretch = new LegRange(
                    Math.Min(stretch.From, placement.Legs.From),
                    Math.Max(stretch.To, placement.Legs.To)
                );
            }
        }

        var moves = tickets
            .Where(ticket => plan[ticket].Legs.Overlaps(stretch))
            .Select(ticket => (ticket, plan[ticket].Seat == seat ? partner : seat))
            .ToList();
        SeatingRepair.MoveAll(plan, moves);
        return true;
    }
}
