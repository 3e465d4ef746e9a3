using Wayfare.Checkers.Seats;
using Wayfare.Seats.Engine;

namespace Wayfare.Seats.Tests.Engine;

internal static class Plans
{
    public static SeatPlan Of(int stops, params int[] coachSeats) =>
        new(new Train([.. coachSeats.Select((seats, i) => new CoachLayout($"{i + 1}", seats))]), stops);

    public static LegRange NextRide(this Random random, int stops)
    {
        var from = random.Next(stops - 1);
        return new LegRange(from, random.Next(from + 1, stops));
    }

    public static SaleOutcome Sell(
        this SeatPlan plan,
        int from,
        int to,
        int people = 1,
        bool flexible = false,
        int? seat = null,
        Wishes wishes = Wishes.None
    ) =>
        Sales.Sell(
            plan,
            new SeatRequest(new LegRange(from, to), [.. Enumerable.Repeat(new Traveller(wishes, Seat: seat), people)])
            {
                IsFlexible = flexible,
            }
        );

    public static int[] Handles(this SaleOutcome outcome) =>
        [.. Assert.IsType<Sold>(outcome).Tickets.SelectMany(parts => parts)];

    public static int[] SeatsOf(this SeatPlan plan, IEnumerable<int> handles) =>
        [.. handles.Select(handle => plan[handle].Seat)];

    public static List<string> SeatNames(this SeatPlan plan) =>
        [.. Enumerable.Range(0, plan.Train.Seats).Select(seat => $"{seat}")];

    /// <summary>As passengers know it, or with the witness's seats.</summary>
    public static List<SeatedRide> Rides(this SeatPlan plan, bool withWitness = false) =>
        [
            .. plan
                .Tickets.Select(handle => plan[handle])
                .Where(placed => placed.IsSeated)
                .Select(placed => new SeatedRide(
                    placed.Legs.From,
                    placed.Legs.To,
                    placed.IsPinned || withWitness ? $"{placed.Seat}" : null
                )),
        ];
}
