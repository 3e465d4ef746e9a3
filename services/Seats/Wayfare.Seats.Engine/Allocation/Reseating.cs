namespace Wayfare.Seats.Engine;

/// <summary>
/// Takes seats out of use. Of the passengers who have a seat number, only those on one of these move, which is the
/// fewest possible.
/// </summary>
public static class Reseating
{
    /// <summary>Sets which seats are blocked. Tickets that fit nowhere else stay in the plan without a seat.</summary>
    /// <returns>The tickets that lost their seat, or had lost it before and have one again.</returns>
    public static IReadOnlyList<int> Block(SeatPlan plan, IReadOnlyCollection<int> blockedSeats)
    {
        var displaced = blockedSeats.SelectMany(plan.TicketsOn).Distinct().ToList();
        displaced.ForEach(ticket => plan.Move(ticket, Occupancy.NoSeat));
        plan.SetBlocked(blockedSeats);
        return [.. displaced.Union(SeatTheUnseated(plan))];
    }

    /// <summary>Finds seats for tickets that have none, in first class if second is full.</summary>
    /// <returns>Those that got one.</returns>
    public static IReadOnlyList<int> SeatTheUnseated(SeatPlan plan)
    {
        if (plan.UnseatedCount == 0)
            return [];

        // Taking the earliest to leave first seats the most. All stay unpinned until the end, so each can make way for
        // the next.
        var unseated = plan
            .Tickets.Where(ticket => !plan[ticket].IsSeated)
            .OrderBy(ticket => plan[ticket].Legs.To)
            .ThenByDescending(ticket => plan[ticket].Legs.From)
            .ToList();
        var pinned = unseated.FindAll(ticket => plan[ticket].IsPinned);
        foreach (var upgrade in new[] { false, true })
        {
            foreach (var ticket in unseated.Where(ticket => !plan[ticket].IsSeated))
            {
                var mark = plan.Mark;
                var placement = plan[ticket];
                plan.Set(
                    ticket,
                    placement with
                    {
                        IsPinned = false,
                        Pool = upgrade
                            ? Train.PoolOf(isFirstClass: true, Train.IsWheelchair(placement.Pool))
                            : placement.Pool,
                    }
                );
                if (!SeatingRepair.TrySeat(plan, [ticket], thoroughly: unseated.Count <= 200))
                    plan.UndoTo(mark);
            }
        }

        foreach (var ticket in pinned.Where(ticket => !plan[ticket].IsPinned))
            SeatPicker.Pin(plan, [ticket]);
        return unseated.FindAll(ticket => plan[ticket].IsSeated);
    }
}
