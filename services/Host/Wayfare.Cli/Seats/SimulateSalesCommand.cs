using System.CommandLine;
using Wayfare.Cli.CommandLine;
using Wayfare.Seats.Engine;

namespace Wayfare.Cli.Seats;

internal static class SimulateSalesCommand
{
    public static Command Create()
    {
        var command = new Command(
            "simulate",
            """
            Sell the same demand under random seats, first fit, best fit and flexible tickets.

            Example: wayfare seats simulate --seats 500 --stops 24 --demand 1.3 --chosen 0.3
            """
        );
        var standard = new Demand();
        var stops = Number(command, "--stops", "Stations on the line.", standard.Stops, 2, 200);
        var seats = Number(command, "--seats", "Seats on the train.", standard.Seats, 1, 5000);
        var factor = Number(
            command,
            "--demand",
            "Seat-legs asked for, as a multiple of the train's.",
            standard.Factor,
            0.01,
            5
        );
        var groups = Number(
            command,
            "--groups",
            "The share of requests for two to five people.",
            standard.GroupShare,
            0,
            1
        );
        var cancellations = Number(
            command,
            "--cancellations",
            "Cancellations for each request.",
            standard.CancelShare,
            0,
            1
        );
        var chosen = Number(
            command,
            "--chosen",
            "The share of requests that pick their seats.",
            standard.ChosenShare,
            0,
            1
        );
        var seed = Number(command, "--seed", "The first train's seed.", standard.Seed, 0, 1_000_000_000);
        var trains = Number(command, "--trains", "How many trains to take the mean of.", 10, 1, 1000);
        command.SetAction(arguments =>
        {
            var demand = new Demand(
                stops(arguments),
                seats(arguments),
                factor(arguments),
                groups(arguments),
                cancellations(arguments),
                chosen(arguments),
                seed(arguments)
            );
            var count = trains(arguments);
            var policies = Enum.GetValues<SeatingPolicy>()
                .Select(policy =>
                {
                    var runs = Enumerable
                        .Range(demand.Seed, count)
                        .Select(each => SalesSimulation.Run(demand with { Seed = each }, policy))
                        .ToList();
                    return new
                    {
                        policy,
                        requests = runs.Average(run => run.Requests),
                        seatLegsSold = runs.Average(run => run.SeatLegsSold),
                        loadFactor = runs.Average(run => run.LoadFactor),
                        refusedDespiteRoom = runs.Average(run => run.RefusedDespiteRoom),
                    };
                })
                .ToList();
            Output.Print(
                arguments,
                new
                {
                    demand,
                    trains = count,
                    policies,
                },
                output =>
                {
                    output.WriteLine(
                        $"Means of {count} trains with {demand.Seats} seats, {demand.Stops} stations and {policies[0].requests:0} requests\n\npolicy     seat-legs sold    load  refused despite room"
                    );
                    foreach (var row in policies)
                        output.WriteLine(
                            $"{OptionRules.Word(row.policy), -10} {row.seatLegsSold, 14:0} {row.loadFactor * 100, 6:0.0}% {row.refusedDespiteRoom, 21:0.0}"
                        );
                }
            );
        });
        return command;
    }

    private static Func<ParseResult, T> Number<T>(
        Command command,
        string name,
        string description,
        T standard,
        T min,
        T max
    )
        where T : struct, System.Numerics.INumber<T>
    {
        var option = OptionRules.Between(name, min, max, $"{description} The default is {standard}.");
        command.Add(option);
        return arguments => arguments.GetValue(option) ?? standard;
    }
}
