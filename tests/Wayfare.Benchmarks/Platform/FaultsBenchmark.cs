using System.CommandLine;
using Wayfare.Testing.Faults;

namespace Wayfare.Benchmarks.Platform;

internal static class FaultsBenchmark
{
    public static Command Command
    {
        get
        {
            var faults = new Option<int>("--faults")
            {
                Description = "How many faults, up to 1,000.",
                DefaultValueFactory = _ => 105,
            };
            var seed = new Option<int>("--seed") { DefaultValueFactory = _ => 1 };
            var command = new Command(
                "faults",
                "Break two copies of every service under load, and check the whole history afterwards."
            )
            {
                faults,
                seed,
            };
            command.SetAction(
                async (arguments, _) =>
                {
                    var report = await FaultRun.RunAsync(
                        arguments.GetValue(seed),
                        Math.Clamp(arguments.GetValue(faults), 1, 1000),
                        recovery => Console.Error.WriteLine(recovery)
                    );
                    Console.WriteLine(
                        "fault                   count  no booking answered, s  all three services again, s\n                               median    worst          median    worst"
                    );
                    foreach (
                        var kind in report.Recoveries.GroupBy(recovery => recovery.Fault).OrderBy(kind => kind.Key)
                    )
                        Console.WriteLine(
                            $"{kind.Key, -24}{kind.Count(), 5} {Spread(kind.Select(one => one.SilenceSeconds))}       {Spread(kind.Select(one => one.RecoverySeconds))}"
                        );
                    var history = report.History;
                    Console.WriteLine(
                        $"{history.Acknowledged.Count} writes acknowledged, {report.Retries} requests repeated; {history.Bookings.Count} bookings, {history.Orders.Count} orders, "
                            + $"{history.Tours.Count} tours, {history.Stored.Count} events; {report.Violations.Count} violations"
                    );
                    foreach (
                        var line in report
                            .Violations.Select(violation => violation.ToString())
                            .Concat(
                                report
                                    .Logs.Split('\n')
                                    .Where(line =>
                                        line.Contains(": Wayfare.", StringComparison.Ordinal)
                                        && line.Contains(" fail: ", StringComparison.Ordinal)
                                    )
                            )
                            .Take(30)
                    )
                        Console.WriteLine(line);
                    return report.Violations.Count == 0 ? 0 : 1;
                }
            );
            return command;
        }
    }

    private static string Spread(IEnumerable<double> seconds)
    {
        var sorted = seconds.Order().ToList();
        return $"{sorted[sorted.Count / 2], 7:0.0} {sorted[^1], 7:0.0}";
    }
}
