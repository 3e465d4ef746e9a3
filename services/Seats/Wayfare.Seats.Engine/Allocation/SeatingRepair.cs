namespace Wayfare.Seats.Engine;

/// <summary>
/// Makes room for new tickets among the provisional seats: a direct fit, then swaps of chains, then a bounded exact
/// search.
/// </summary>
internal static class SeatingRepair
{
    /// <summary>Seats tickets that have no seat and are not pinned. After a failure the caller must undo.</summary>
    /// <param name="thoroughly">Whether to go as far as the exact search.</param>
    public static bool TrySeat(SeatPlan plan, IReadOnlyList<int> tickets, bool thoroughly = true)
    {
        for (var i = 0; i < tickets.Count; i++)
        {
            var (legs, _, pool, _, _) = plan[tickets[i]];
            if (plan.Room(pool, legs) <= 0)
                return false;
            var seat = plan.Taken.BestFit(plan.Usable(pool), legs);
            if (seat == Occupancy.NoSeat && plan.FlexibleCount(pool) == 0)
                return false;
            if (seat == Occupancy.NoSeat)
                seat = ChainSwaps.FreeASeat(plan, pool, legs);
            if (seat != Occupancy.NoSeat)
                plan.Move(tickets[i], seat);
            else if (!thoroughly || !ExactSearch.TrySeat(plan, pool, [tickets[i]]))
                return false;
        }

        return true;
    }

    /// <summary>
    /// Pins tickets that have no seat to these open seats, and reseats the flexible ones that sat there. A failure
    /// changes nothing.
    /// </summary>
    public static bool TryPin(SeatPlan plan, IReadOnlyList<int> tickets, IReadOnlyList<int> seats, bool thoroughly)
    {
        var mark = plan.Mark;
        var evicted = new List<int>();
        for (var i = 0; i < tickets.Count; i++)
        {
            var placement = plan[tickets[i]];
            var inTheWay = plan.TicketsOn(seats[i]).Where(other => plan[other].Legs.Overlaps(placement.Legs)).ToList();
            inTheWay.ForEach(other => plan.Move(other, Occupancy.NoSeat));
            evicted.AddRange(inTheWay);
            plan.Set(tickets[i], placement with { Seat = seats[i], IsPinned = true });
        }

        if (TrySeat(plan, evicted, thoroughly))
            return true;
        plan.UndoTo(mark);
        return false;
    }

    /// <summary>Lifts all the tickets before it sets any down, since they may take each other's places.</summary>
    public static void MoveAll(SeatPlan plan, List<(int Ticket, int Seat)> moves)
    {
        moves.RemoveAll(move => plan[move.Ticket].Seat == move.Seat);
        foreach (var (ticket, _) in moves)
            plan.Move(ticket, Occupancy.NoSeat);
        foreach (var (ticket, seat) in moves)
            plan.Move(ticket, seat);
    }
}
