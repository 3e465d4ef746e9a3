namespace Wayfare.Seats.Engine;

/// <summary>How a simulated sale picks its seat.</summary>
public enum SeatingPolicy
{
    /// <summary>Any seat that is free for the whole ride.</summary>
    Random,

    /// <summary>The first seat that is free for the whole ride.</summary>
    FirstFit,

    /// <summary>The free seat that leaves the smallest gaps around the ride.</summary>
    BestFit,

    /// <summary>No seat number until the chart, so tickets can still be moved.</summary>
    Flexible,
}

/// <summary>The train and the requests of a simulation.</summary>
/// <param name="Factor">The seat-legs asked for, as a multiple of the train's.</param>
/// <param name="GroupShare">The share of requests for two to five people.</param>
/// <param name="CancelShare">The chance, after each request, that an earlier one is cancelled.</param>
/// <param name="ChosenShare">The share of requests that pick their seats at random, under every policy.</param>
/// <param name="Stops">How many stations the line has.</param>
/// <param name="Seats">How many seats the train has.</param>
/// <param name="Seed">The same seed gives the same requests.</param>
public sealed record Demand(
    int Stops = 24,
    int Seats = 500,
    double Factor = 1.3,
    double GroupShare = 0.2,
    double CancelShare = 0.1,
    double ChosenShare = 0,
    int Seed = 1
);

/// <summary>What one policy sold.</summary>
/// <param name="RefusedDespiteRoom">Requests refused although each of their legs had seats for all of them.</param>
/// <param name="Policy">How seats were picked.</param>
/// <param name="Requests">How many requests came.</param>
/// <param name="Accepted">How many were sold.</param>
/// <param name="SeatLegsSold">The legs of all tickets that stand at the end.</param>
/// <param name="LoadFactor">Those as a share of all the train's seat-legs.</param>
public sealed record SimulatedSales(
    SeatingPolicy Policy,
    int Requests,
    int Accepted,
    int RefusedDespiteRoom,
    long SeatLegsSold,
    double LoadFactor
);

/// <summary>
/// Sells one run under a policy. The requests and cancellations depend on the demand alone, so policies can be
/// compared.
/// </summary>
public static class SalesSimulation
{
    /// <summary>Sells one train's demand under a policy.</summary>
    public static SimulatedSales Run(Demand demand, SeatingPolicy policy)
    {
        var coaches = Enumerable
            .Range(0, demand.Seats)
            .Chunk(80)
            .Select((seats, i) => new CoachLayout(FormattableString.Invariant($"{i + 1}"), seats.Length));
        var plan = new SeatPlan(new Train([.. coaches]), demand.Stops);
        var requests = new Random(demand.Seed);
        var picks = new Random(~demand.Seed);
        var capacity = (long)demand.Seats * (demand.Stops - 1);
        var sales = new List<Sold?>();
        var accepted = 0;
        var refusedDespiteRoom = 0;
        for (long asked = 0; asked < demand.Factor * capacity; )
        {
            var one = requests.Next(demand.Stops);
            var other = requests.Next(demand.Stops - 1);
            var legs = other >= one ? new LegRange(one, other + 1) : new LegRange(other, one);
            var people = requests.NextDouble() < demand.GroupShare ? requests.Next(2, 6) : 1;
            var choosesSeats = requests.NextDouble() < demand.ChosenShare;
            asked += legs.Count * people;

            sales.Add(Sell(plan, legs, people, choosesSeats ? SeatingPolicy.Random : policy, picks));
            accepted += sales[^1] is null ? 0 : 1;
            refusedDespiteRoom += sales[^1] is null && plan.Room(Pool.Second, legs) >= people ? 1 : 0;
            var cancelled = requests.NextDouble() < demand.CancelShare ? requests.Next(sales.Count) : -1;
            if (cancelled >= 0 && sales[cancelled] is { } sale)
            {
                sale.Tickets.SelectMany(parts => parts).ToList().ForEach(plan.Release);
                sales[cancelled] = null;
            }

            plan.TakeChanges();
        }

        var sold = plan.Tickets.Sum(ticket => (long)plan[ticket].Legs.Count);
        return new SimulatedSales(policy, sales.Count, accepted, refusedDespiteRoom, sold, (double)sold / capacity);
    }

    private static Sold? Sell(SeatPlan plan, LegRange legs, int people, SeatingPolicy policy, Random picks)
    {
        if (policy is SeatingPolicy.BestFit or SeatingPolicy.Flexible)
            return Sales.Sell(
                    plan,
                    new SeatRequest(legs, [.. Enumerable.Repeat(new Traveller(), people)])
                    {
                        IsFlexible = policy == SeatingPolicy.Flexible,
                    }
                ) as Sold;
        var open = plan.Pinned.FreeAmong(plan.Usable(Pool.Second), legs).Members().ToArray();
        if (policy == SeatingPolicy.Random)
            picks.Shuffle(open);
        return open.Length < people
            ? null
            : Sales.Sell(plan, new SeatRequest(legs, [.. open.Take(people).Select(seat => new Traveller(Seat: seat))]))
                as Sold;
    }
}
