using System.CommandLine;
using Wayfare.Cli.CommandLine;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Engine.Simulation;

namespace Wayfare.Cli.Dispatch;

internal static class SimulateCommand
{
    private static readonly Option<RidePolicy> Policy = OptionRules.OneOf<RidePolicy>(
        "--policy",
        "How rides are matched."
    );
    private static readonly Option<double?> Speed = OptionRules.Between(
        "--speed",
        0.1,
        100,
        "Metres a second, in a straight line. The default is 5."
    );
    private static readonly Option<double?> MaxWait = OptionRules.Between(
        "--max-wait",
        0,
        86_400.0,
        "Seconds after which a ride that nobody can reach is refused. The default is 600."
    );
    private static readonly Option<bool> LongestWait = new("--minimize-longest-wait")
    {
        Description = "Serve the oldest rides first, and minimise each round's longest wait.",
    };
    private static readonly Option<bool> StayPut = new("--no-reposition")
    {
        Description = "Leave idle taxis where they are.",
    };
    private static readonly Option<int?> Offers = OptionRules.Between(
        "--offers",
        1,
        20,
        "Make offers, to at most this many drivers a ride. Each has a hidden chance of accepting."
    );
    private static readonly Option<OfferOrder> Order = OptionRules.OneOf<OfferOrder>(
        "--offer-order",
        "Which driver is asked first."
    );
    private static readonly Option<int?> Seed = OptionRules.Between(
        "--seed",
        0,
        int.MaxValue,
        "Decides the drivers' answers to offers."
    );

    public static Command Create()
    {
        var command = TripOptions.NewCommand(
            "simulate",
            """
            Run the live dispatcher through recorded trips, in simulated time.
            Example: wayfare dispatch simulate infra/sample/dispatch/trips.csv --taxis 25 --speed 5 --max-wait 600
            """
        );
        foreach (var option in new Option[] { Policy, Speed, MaxWait, LongestWait, StayPut, Offers, Order, Seed })
            command.Add(option);
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult arguments)
    {
        var file = TripOptions.Read(arguments);
        var settings = new FleetSettings
        {
            Policy = arguments.GetValue(Policy),
            SpeedMetersPerSecond = arguments.GetValue(Speed) ?? 5,
            MaxWaitSeconds = arguments.GetValue(MaxWait) ?? 600,
            MinimizeLongestWait = arguments.GetValue(LongestWait),
            Reposition = !arguments.GetValue(StayPut),
            Offers = arguments.GetValue(Offers) is not null,
            MaxOffers = arguments.GetValue(Offers) ?? 1,
            OfferOrder = arguments.GetValue(Order),
        };
        if (file.Trips.Length > 5_000)
            Console.Error.WriteLine($"Simulating {file.Trips.Length:N0} trips …");

        var run = RideSimulator.Run(
            settings,
            file.Starts(arguments.GetValue(TripOptions.Taxis)!.Value),
            file.Trips,
            arguments.GetValue(Seed) ?? 1
        );
        Output.Print(
            arguments,
            new
            {
                run.Served,
                run.Refused,
                run.MeanWaitSeconds,
                run.LongestWaitSeconds,
                run.EmptyKm,
                run.LoadedKm,
                file.Skipped,
                run.Rides,
            },
            output =>
                output.WriteLine(
                    $"""
                    Served     {run.Served:N0} of {file.Trips.Length:N0} ({100.0 * run.Served / file.Trips.Length:F1}%)
                    Wait       {run.MeanWaitSeconds:F0} s on average, {run.LongestWaitSeconds:F0} s at most
                    Distance   {run.EmptyKm:N1} km empty, {run.LoadedKm:N1} km with passengers
                    """
                )
        );
    }
}
