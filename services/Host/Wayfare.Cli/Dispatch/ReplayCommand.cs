using System.CommandLine;
using Wayfare.Cli.Charts;
using Wayfare.Cli.CommandLine;
using Wayfare.Dispatch.Engine.KTaxi;
using Wayfare.Dispatch.Files;
using Wayfare.Input;

namespace Wayfare.Cli.Dispatch;

internal static class ReplayCommand
{
    private const int QuickTrips = 3_000;

    private static readonly Option<Policy> PolicyOption = OptionRules.OneOf<Policy>("--policy", "Who is sent.");
    private static readonly Option<bool> Compare = new("--compare")
    {
        Description = "Run every policy that applies, and give each one's ratio to the optimum.",
    };
    private static readonly Option<string> Svg = new("--svg")
    {
        Description = "Compare, and draw the comparison into this file.",
    };
    private static readonly Option<string> Graph = new("--graph")
    {
        Description = "A table of edges (from, to, length). The trips then have the columns from, to.",
    };
    private static readonly Option<string> Starts = new("--starts")
    {
        Description = "With --graph, the taxis' vertices: A,B,C.",
    };
    private static readonly Option<string> Streets = new("--streets")
    {
        Description = "An OpenStreetMap extract. The policies then minimise driving time on its streets.",
    };

    private enum Policy
    {
        Best,
        Nearest,
        Reset,
        A1,
        A2,
        WorkFunction,
        Windowed,
        Optimum,
    }

    public static Command Create()
    {
        var command = TripOptions.NewCommand(
            "replay",
            """
            Replay trips in the k-taxi model, where every taxi is free at each request and the cost is distance.
            Example: wayfare dispatch replay infra/sample/dispatch/trips.csv --taxis 5 --compare
            """
        );
        foreach (var option in new Option[] { PolicyOption, Compare, Svg, Graph, Starts, Streets })
            command.Add(option);
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult arguments)
    {
        var (instance, skipped) = Read(arguments);
        var chosen = arguments.GetValue(PolicyOption);
        var isComparing = arguments.GetValue(Compare) || arguments.GetValue(Svg) is not null;
        var obstacle = WhyNot(chosen, instance);
        if (isComparing)
            obstacle ??= WhyNot(Policy.Optimum, instance);

        if (obstacle is not null)
            throw new BadInputException(isComparing ? "--compare" : "--policy", obstacle);

        var results = new OrderedDictionary<Policy, ReplayResult>();
        foreach (
            var policy in isComparing
                ? Enum.GetValues<Policy>().Where(policy => WhyNot(policy, instance) is null)
                : [chosen]
        )
        {
            if (isComparing || instance.Trips.Length > QuickTrips)
                Console.Error.WriteLine(
                    $"Replaying {instance.Trips.Length:N0} trips with {OptionRules.Word(policy)} …"
                );
            results[policy] = Play(policy, instance);
        }

        var rows = isComparing ? Compared(instance, results) : null;
        var (emptyKm, loadedKm) = instance.Kilometers(results[chosen]);
        if (arguments.GetValue(Svg) is { } path)
            Draw(rows!, instance).Save(path);
        Output.Print(
            arguments,
            new
            {
                emptyKm,
                loadedKm,
                taxis = results[chosen].Taxis,
                skipped,
                policies = rows,
            },
            output =>
            {
                var note = instance.Metric is StreetMinutes && isComparing ? " The ratios are of driving time." : "";
                output.WriteLine(
                    $"{instance.Trips.Length:N0} trips, {instance.Starts.Length:N0} taxis, {loadedKm:N1} km with passengers.{note}"
                );
                output.WriteLine(
                    rows is null
                        ? $"{OptionRules.Word(chosen)} drives {emptyKm:N1} km empty. Add --compare to see it beside the other policies and the optimum."
                        : $"\n{"Policy", -15}{"Empty km", 12}{"Empty / optimum", 18}{"Total / optimum", 18}"
                );
                foreach (var row in rows ?? [])
                    output.WriteLine(
                        $"{row.Policy, -15}{row.EmptyKm, 12:N1}{row.EmptyRatio, 18:F3}{row.TotalRatio, 18:F3}"
                    );
            }
        );
    }

    private static (ReplayCase Instance, int Skipped) Read(ParseResult arguments)
    {
        var taxis = arguments.GetValue(TripOptions.Taxis)!.Value;
        var starts = arguments.GetValue(Starts)?.Split(',', StringSplitOptions.TrimEntries);
        var extract = arguments.GetValue(Streets);
        if (extract is not null && arguments.GetValue(Graph) is not null)
            throw new BadInputException("--streets", "Give either streets or a graph.");
        if (arguments.GetValue(Graph) is { } graph)
            return (
                ReplayCase.OnGraph(
                    InputFile.At(graph),
                    InputFile.At(arguments.GetRequiredValue(TripOptions.Trips)),
                    taxis,
                    arguments.GetValue(TripOptions.First) ?? int.MaxValue,
                    starts
                ),
                0
            );
        if (starts is not null)
            throw new BadInputException("--starts", "It names vertices, so it needs --graph.");
        var file = TripOptions.Read(arguments);
        return (
            ReplayCase.OnCoordinates(
                file,
                taxis,
                extract is null ? null : StreetFile.Read(Path.GetFileName(extract), UserFiles.ReadBytes(extract)).Map
            ),
            file.Skipped
        );
    }

    private static string? WhyNot(Policy policy, ReplayCase instance)
    {
        var roundTrip = Array.FindIndex(instance.Trips, trip => trip.Pickup == trip.Dropoff);
        return policy switch
        {
            Policy.A1 or Policy.A2 when instance.Metric is StreetMinutes =>
                "a1 and a2 need distances that are the same both ways, and streets have one-way rules.",
            Policy.A1 when instance.Starts.Length != instance.Places =>
                $"a1 needs a taxi for each of the {instance.Places} places, and there are {instance.Starts.Length}.",
            Policy.A2 when instance.Starts.Length != instance.Places - 1 =>
                $"a2 needs one taxi fewer than the {instance.Places} places, and there are {instance.Starts.Length}.",
            Policy.A2 when roundTrip >= 0 => $"a2 cannot serve trip {roundTrip}, which ends where it starts.",
            Policy.Reset
            or Policy.WorkFunction
            or Policy.Optimum when instance.Starts.Length + instance.Trips.Length > Replay.MaxExactSize =>
                $"{OptionRules.Word(policy)} keeps the whole past, so trips and taxis together are limited to {Replay.MaxExactSize:N0}. Use --first, or the policy best or windowed.",
            _ => null,
        };
    }

    private static ReplayResult Play(Policy policy, ReplayCase instance) =>
        policy switch
        {
            Policy.A1 => CoveredGraph.A1(instance.Metric, instance.Places, instance.Starts, instance.Trips),
            Policy.A2 => CoveredGraph.A2(instance.Metric, instance.Places, instance.Starts, instance.Trips),
            _ => Replay.Run(
                instance.Metric,
                instance.Starts,
                instance.Trips,
                Enum.Parse<ReplayPolicy>(policy.ToString())
            ),
        };

    private static List<Row> Compared(ReplayCase instance, OrderedDictionary<Policy, ReplayResult> results)
    {
        static double? Ratio(double distance, double least)
        {
            if (least > 0)
                return distance / least;

            return distance > 0 ? null : 1;
        }
        var empty = results[Policy.Optimum].EmptyDistance;
        var loaded = results[Policy.Optimum].LoadedDistance;
        return
        [
            .. results
                .OrderBy(result => result.Value.EmptyDistance)
                .Select(result => new Row(
                    OptionRules.Word(result.Key),
                    instance.Kilometers(result.Value).Empty,
                    Ratio(result.Value.EmptyDistance, empty),
                    Ratio(result.Value.EmptyDistance + loaded, empty + loaded)
                )),
        ];
    }

    private static SvgPlot Draw(List<Row> rows, ReplayCase instance)
    {
        var plot = new SvgPlot(
            $"Empty distance and its ratio to the optimum: {instance.Trips.Length:N0} trips, {instance.Starts.Length:N0} taxis",
            new Axis("Empty km", 0, Math.Max(1e-3, 1.15 * rows.Max(row => row.EmptyKm))),
            new Axis("", -rows.Count + 0.4, 0.6, [.. rows.Select((row, place) => (-(double)place, row.Policy))])
        );
        foreach (var (place, row) in rows.Index())
        {
            plot.Box(
                0,
                row.EmptyKm,
                -place - 0.3,
                -place + 0.3,
                row.Policy switch
                {
                    "best" => SvgPlot.Accent,
                    "optimum" => SvgPlot.Warm,
                    _ => SvgPlot.Muted,
                }
            );
            plot.Label(row.EmptyKm, -place, row.EmptyRatio is { } ratio ? $"× {ratio:F2}" : "");
        }

        return plot;
    }

    private sealed record Row(string Policy, double EmptyKm, double? EmptyRatio, double? TotalRatio);
}
