namespace Wayfare.Seats.Engine;

/// <summary>
/// Seats a list of tickets on exactly as many seats as the peak load, in O(tickets + stops) time and space
/// (Jan, Chen, Lee and Luo, "An O(N) Seat Assignment Algorithm").
/// </summary>
/// <remarks>
/// The paper fills one seat at a time and searches for the next bucket that is not empty, which costs seats × stops.
/// Here the buckets are emptied once, from the left, and each ticket takes the seat that has been vacant longest.
/// A new seat is opened only when all the others are taken, so the count is the same.
/// </remarks>
public static class BucketLeftEdge
{
    /// <summary>Seats every ticket, on as many seats as the fullest leg has tickets.</summary>
    /// <param name="seats">Receives each ticket's seat, counted from 0.</param>
    /// <returns>How many seats are used.</returns>
    public static int Assign(ReadOnlySpan<LegRange> tickets, int stops, Span<int> seats)
    {
        var boarding = new int[stops + 1];
        var leaving = new int[stops + 1];
        foreach (var ticket in tickets)
        {
            if (ticket.From < 0 || ticket.From >= ticket.To || ticket.To >= stops)
                throw new ArgumentOutOfRangeException(
                    nameof(tickets),
                    ticket,
                    $"A ticket must run forwards between stops 0 and {stops - 1}."
                );
            boarding[ticket.From + 1]++;
            leaving[ticket.To + 1]++;
        }

        for (var stop = 0; stop < stops; stop++)
        {
            boarding[stop + 1] += boarding[stop];
            leaving[stop + 1] += leaving[stop];
        }

        // Each entry holds a ticket's destination until the sweep replaces it with the seat.
        var buckets = GC.AllocateUninitializedArray<int>(tickets.Length);
        var next = (int[])boarding.Clone();
        foreach (var ticket in tickets)
            buckets[next[ticket.From]++] = ticket.To;
        var seatsUsed = Sweep(buckets, boarding, leaving, vacated: seats[..tickets.Length]);

        for (var i = 0; i < tickets.Length; i++)
            seats[i] = buckets[boarding[tickets[i].From]++];
        return seatsUsed;
    }

    /// <summary>How many tickets hold each leg.</summary>
    public static int[] Loads(ReadOnlySpan<LegRange> tickets, int stops)
    {
        var loads = new int[Math.Max(stops, 1)];
        foreach (var ticket in tickets)
        {
            loads[ticket.From]++;
            loads[ticket.To]--;
        }

        for (var leg = 1; leg < stops; leg++)
            loads[leg] += loads[leg - 1];
        return loads[..^1];
    }

    /// <param name="vacated">A queue of seats in the order in which they fall vacant.</param>
    private static int Sweep(int[] buckets, int[] boarding, int[] leaving, Span<int> vacated)
    {
        var tails = (int[])leaving.Clone();
        var head = 0;
        var seatsUsed = 0;
        for (var stop = 0; stop < boarding.Length - 1; stop++)
        {
            var vacantUntil = leaving[stop + 1];
            foreach (ref var entry in buckets.AsSpan(boarding[stop]..boarding[stop + 1]))
            {
                var seat = head < vacantUntil ? vacated[head++] : seatsUsed++;
                vacated[tails[entry]++] = seat;
                entry = seat;
            }
        }

        return seatsUsed;
    }
}
