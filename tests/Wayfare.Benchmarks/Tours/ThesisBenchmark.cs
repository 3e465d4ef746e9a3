using System.CommandLine;
using System.Text.Json;
using Wayfare.Testing;
using Wayfare.Tours.Engine;

namespace Wayfare.Benchmarks.Tours;

/// <summary>
/// Runs the thesis's algorithms to their own end, and compares them with its tables and the best known. No figure
/// depends on the machine.
/// </summary>
internal static class ThesisBenchmark
{
    private const int SampleSize = 10;

    private static readonly Option<Algorithm[]> Algorithms = new("--algorithm")
    {
        DefaultValueFactory = _ => [.. Enum.GetValues<Algorithm>().Except([Algorithm.Best, Algorithm.Exact])],
        AllowMultipleArgumentsPerToken = true,
    };

    private static readonly Option<string[]> Families = new("--family")
    {
        DefaultValueFactory = _ => Family.Names,
        AllowMultipleArgumentsPerToken = true,
    };

    public static Command Command
    {
        get
        {
            var command = new Command("tours-thesis", "The thesis's orienteering algorithms against its tables.")
            {
                Algorithms,
                Families,
            };
            command.SetAction(Run);
            return command;
        }
    }

    private static void Run(ParseResult arguments)
    {
        Console.WriteLine(
            Repository.HasPublicData
                ? "| Algorithm | Family | Instances | Total profit | The thesis's | Difference | Mean gap to the reference |\n| --- | --- | --- | --- | --- | --- | --- |"
                : $"Skipped. {Repository.NoPublicData}"
        );
        foreach (var algorithm in Repository.HasPublicData ? arguments.GetRequiredValue(Algorithms) : [])
        {
            var isForWindows = algorithm is not (Algorithm.Grasp or Algorithm.GraspPr or Algorithm.Cgw);
            foreach (
                var family in arguments
                    .GetRequiredValue(Families)
                    .Where(family => algorithm == Algorithm.Approximate || isForWindows == (family != "chao"))
            )
                Report(algorithm, family);
        }
    }

    private static void Report(Algorithm algorithm, string family)
    {
        var cases = algorithm is Algorithm.Ils or Algorithm.AverageSlack or Algorithm.Combined
            ? Family.Cases(family)
            : Family.Sample(family, SampleSize);
        var profits = cases
            .Select(one => one.Checked(new Solver(one.Load()).Solve(new SolveOptions { Algorithm = algorithm })))
            .ToList();
        var thesis = algorithm switch
        {
            Algorithm.Ils => cases.Sum(one => one.ThesisIls),
            Algorithm.Combined => cases.Sum(one => one.ThesisCombined),
            _ => null,
        };
        var difference = thesis is null ? "" : $"{(100 * profits.Sum() / thesis) - 100:+0.00;-0.00}%";
        Console.WriteLine(
            $"| `{JsonNamingPolicy.KebabCaseLower.ConvertName(algorithm.ToString())}` | {family} | {cases.Count} | {profits.Sum():N0} | {thesis:N0} | {difference} | {cases.Zip(profits, (one, profit) => one.GapPercent(profit)).Average():F2}% |"
        );
    }
}
