using System.CommandLine;
using System.Diagnostics;
using Wayfare.Dispatch.Engine.KTaxi;
using Wayfare.Dispatch.Files;

namespace Wayfare.Benchmarks.Dispatch;

internal static class ReplayBenchmark
{
    private const int Trips = 2_000;

    public static Command Command
    {
        get
        {
            var skip = new Option<int>("--skip") { Description = "Start this many trips into the day." };
            var command = new Command(
                "dispatch-replay",
                "Empty kilometres and time a request of each k-taxi policy, on 2,000 real trips."
            )
            {
                skip,
            };
            command.SetAction(arguments => Run(arguments.GetValue(skip)));
            return command;
        }
    }

    private static void Run(int skip)
    {
        if (RealTrips.Read() is not { } file)
            return;
        foreach (var taxis in new[] { 2, 5, 20, 100 })
        {
            var instance = ReplayCase.OnCoordinates(file with { Trips = file.Trips[skip..(skip + Trips)] }, taxis);
            foreach (var policy in Enum.GetValues<ReplayPolicy>())
            {
                var watch = Stopwatch.StartNew();
                var result = Replay.Run(instance.Metric, instance.Starts, instance.Trips, policy);
                Console.WriteLine(
                    $"k = {taxis, -4}{policy, -13}{result.EmptyDistance, 9:N1} km empty{watch.Elapsed.TotalMilliseconds / Trips, 8:F3} ms a request"
                );
            }
        }
    }
}
