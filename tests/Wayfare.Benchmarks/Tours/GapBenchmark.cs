using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using Wayfare.Testing;
using Wayfare.Tours.Engine;

namespace Wayfare.Benchmarks.Tours;

/// <summary>One solver at one time limit on one family.</summary>
/// <param name="Profits">By <see cref="Case.Key"/>.</param>
internal sealed record GapRun(string Family, string Solver, double Seconds, Dictionary<string, long> Profits);

/// <summary>
/// Gap to the best known against time, beside OR-Tools. Results add up in a file, so a long run can be made in parts.
/// </summary>
internal static class GapBenchmark
{
    public const string Ours = "wayfare";
    public const string OursOnTwoThreads = "wayfare-2-threads";
    public const string OrTools = "or-tools";
    public const int SampleSize = 20;

    private static readonly Option<string[]> Families = new("--family")
    {
        DefaultValueFactory = _ => Family.Names,
        AllowMultipleArgumentsPerToken = true,
    };
    private static readonly Option<string[]> Solvers = new("--solver")
    {
        DefaultValueFactory = _ => [Ours, OursOnTwoThreads, OrTools],
        AllowMultipleArgumentsPerToken = true,
    };
    private static readonly Option<double[]> Seconds = new("--seconds")
    {
        DefaultValueFactory = _ => [0.01, 0.1, 1],
        AllowMultipleArgumentsPerToken = true,
    };
    private static readonly Option<string> Out = new("--out")
    {
        Description = "The folder for the results, the table and the plot.",
        DefaultValueFactory = _ => Repository.PathOf("artifacts/benchmarks"),
    };

    public static Command Command
    {
        get
        {
            var command = new Command(
                "tours-gap",
                "The default orienteering search against OR-Tools, with a table and a plot."
            )
            {
                Families,
                Solvers,
                Seconds,
                Out,
            };
            command.SetAction(Run);
            return command;
        }
    }

    private static void Run(ParseResult arguments)
    {
        if (!Repository.HasPublicData)
        {
            Console.WriteLine($"Skipped. {Repository.NoPublicData}");
            return;
        }

        var folder = Directory.CreateDirectory(arguments.GetRequiredValue(Out)).FullName;
        var resultsPath = Path.Combine(folder, "tours-gap.json");
        var runs = File.Exists(resultsPath)
            ? JsonSerializer.Deserialize<List<GapRun>>(File.ReadAllText(resultsPath))!
            : [];
        Solve(Family.Cases("cordeau")[1], Ours, 0.3);
        foreach (
            var (family, solver, seconds) in from family in arguments.GetRequiredValue(Families)
            from solver in arguments.GetRequiredValue(Solvers)
            from seconds in arguments.GetRequiredValue(Seconds)
            select (family, solver, seconds)
        )
        {
            Console.Error.WriteLine($"{family}, {solver}, {seconds} s");
            var cases = solver == OrTools ? Family.Sample(family, SampleSize) : Family.Cases(family);
            runs.RemoveAll(run => (run.Family, run.Solver, run.Seconds) == (family, solver, seconds));
            runs.Add(
                new GapRun(
                    family,
                    solver,
                    seconds,
                    cases.ToDictionary(one => one.Key, one => Solve(one, solver, seconds))
                )
            );
            File.WriteAllText(resultsPath, JsonSerializer.Serialize(runs));
        }

        var report = new GapReport(runs);
        File.WriteAllText(Path.Combine(folder, "tours-gap.md"), report.Table());
        File.WriteAllText(Path.Combine(folder, "tours-gap.svg"), report.Plot());
        Console.WriteLine($"{report.Table()}\nThe table and the plot are in {folder}.");
    }

    /// <summary>Our clock includes laying the problem out. OR-Tools' starts once its model is built.</summary>
    private static long Solve(Case one, string solver, double seconds)
    {
        var problem = one.Load();
        if (solver == OrTools)
        {
            var (routes, profit) = OrToolsModel.Solve(problem, seconds);
            return one.Checked(routes, profit);
        }

        var watch = Stopwatch.StartNew();
        return one.Checked(
            new Solver(problem).Solve(
                new SolveOptions
                {
                    TimeSpent = () => watch.Elapsed.TotalSeconds / seconds,
                    Threads = solver == OursOnTwoThreads ? 2 : 1,
                }
            )
        );
    }
}
