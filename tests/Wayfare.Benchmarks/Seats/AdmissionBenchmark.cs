using System.CommandLine;
using Google.OrTools.Sat;
using Wayfare.Seats.Engine;

namespace Wayfare.Benchmarks.Seats;

/// <summary>
/// An admission comes with its seating, so only a refusal despite room can be wrong. CP-SAT decides each of those.
/// </summary>
internal static class AdmissionBenchmark
{
    public static Command Command
    {
        get
        {
            var command = new Command(
                "admission",
                "With 30% chosen seats: how often flexible requests get the answer that an exact solver gives."
            );
            command.SetAction(_ =>
                Array.ForEach([(8, 8, 200), (16, 12, 60), (40, 16, 10)], size =>
                    Measure(size.Item1, size.Item2, size.Item3)
                )
            );
            return command;
        }
    }

    private static void Measure(int seats, int stops, int trains)
    {
        var requests = 0;
        var refusedDespiteRoom = 0;
        var wronglyRefused = 0;
        var undecided = 0;
        for (var seed = 0; seed < trains; seed++)
        {
            var random = new Random(seed);
            var plan = new SeatPlan(new Train([new CoachLayout("1", seats)]), stops);
            for (var asked = 0; asked < 1.3 * seats * (stops - 1); )
            {
                var from = random.Next(stops - 1);
                var legs = new LegRange(from, random.Next(from + 1, stops));
                var open = Enumerable.Range(0, seats).Where(seat => plan.IsOpen(seat, legs)).ToList();
                var isChosen = random.NextDouble() < 0.3 && open.Count > 0;
                var outcome = Sales.Sell(
                    plan,
                    new SeatRequest(legs, [new Traveller(Seat: isChosen ? open[random.Next(open.Count)] : null)])
                    {
                        IsFlexible = !isChosen,
                    }
                );
                asked += legs.Count;
                requests += (isChosen ? 0 : 1);
                if (outcome is NoThroughSeat)
                {
                    var exact = Solve(plan, legs);
                    refusedDespiteRoom++;
                    wronglyRefused += (exact == CpSolverStatus.Optimal ? 1 : 0);
                    undecided += (exact == CpSolverStatus.Unknown ? 1 : 0);
                }
            }
        }

        Console.WriteLine(
            $"{trains} trains, {seats} seats, {stops} stops: {requests} flexible requests, {refusedDespiteRoom} refused despite room, {wronglyRefused} of them wrongly, {undecided} undecided; "
                + $"agreement {100.0 * (requests - wronglyRefused - undecided) / requests:0.00}%"
        );
    }

    private static CpSolverStatus Solve(SeatPlan plan, LegRange newcomer)
    {
        var model = new CpModel();
        var placed = plan.Tickets.Select(ticket => plan[ticket]).ToList();
        var choices = (
            from ride in placed.Where(ticket => !ticket.IsPinned).Select(ticket => ticket.Legs).Append(newcomer).Index()
            from seat in Enumerable.Range(0, plan.Train.Seats)
            where !placed.Exists(ticket => ticket.IsPinned && ticket.Seat == seat && ticket.Legs.Overlaps(ride.Item))
            select (Ride: ride, Seat: seat, Taken: (ILiteral)model.NewBoolVar(""))
        ).ToList();
        for (var ride = 0; ride <= placed.Count(ticket => !ticket.IsPinned); ride++)
            model.AddExactlyOne(choices.Where(choice => choice.Ride.Index == ride).Select(choice => choice.Taken));
        foreach (
            var place in choices
                .SelectMany(
                    choice => Enumerable.Range(choice.Ride.Item.From, choice.Ride.Item.Count),
                    (choice, leg) => (choice, leg)
                )
                .GroupBy(use => (use.choice.Seat, use.leg))
        )
            model.AddAtMostOne(place.Select(use => use.choice.Taken));
        using var solver = new CpSolver
        {
            StringParameters = "max_time_in_seconds:5,num_workers:1,linearization_level:2",
        };
        return solver.Solve(model);
    }
}
