using System.Globalization;
using Wayfare.Checkers.Tours;
using Wayfare.Input;
using Wayfare.Testing;
using Wayfare.Tours.Engine;
using Wayfare.Tours.Instances;

namespace Wayfare.Benchmarks.Tours;

/// <summary>A published instance with a route count, and the profits to compare with.</summary>
/// <param name="Reference">The best known; for the Gavalas family, the thesis's best.</param>
internal sealed record Case(
    string Family,
    string Name,
    int? Routes,
    double Reference,
    double? ThesisIls = null,
    double? ThesisCombined = null
)
{
    public string Key => $"{Name}/{Routes}";

    private string Path => Repository.PublicData($"orienteering/{Family}/{Name}.txt");

    public Problem Load() => InstanceFile.Read(InputFile.At(Path), Routes).Problem;

    public double GapPercent(double profit) => 100 * (Reference - profit) / Reference;

    /// <summary>The profit, once the independent checker has accepted the routes.</summary>
    public long Checked(IReadOnlyList<IReadOnlyList<int>> routes, long profit) =>
        OrienteeringCase.Read(Path, Family, Routes).Fault(routes, profit) is { } fault
            ? throw new InvalidOperationException($"{Key}: {fault}.")
            : profit;

    public long Checked(Solution solution) =>
        Checked([.. solution.Routes.Select(visits => visits.Select(visit => visit.Place).ToArray())], solution.Profit);
}

internal static class Family
{
    public static readonly string[] Names = ["cordeau", "solomon", "chao", "gavalas"];

    public static List<Case> Cases(string family)
    {
        var thesis = Rows("thesis.csv")
            .ToDictionary(row => (row[0], row[1]), row => (Ils: Number(row[2]), Combined: Number(row[4])));
        return family switch
        {
            "chao" =>
            [
                .. Rows("best-known-top.csv")
                    .Where(row => row[0].StartsWith("p4", StringComparison.Ordinal))
                    .Select(row => new Case(family, row[0], null, Number(row[1]))),
            ],

            // The thesis's figures for these two look like runs with three routes.
            "gavalas" =>
            [
                .. thesis
                    .Where(row => row.Key.Item1 is ['t', ..] and not ("t206" or "t243"))
                    .Select(row => new Case(
                        family,
                        row.Key.Item1,
                        null,
                        row.Value.Combined,
                        row.Value.Ils,
                        row.Value.Combined
                    )),
            ],
            _ =>
            [
                .. Rows("best-known-toptw.csv")
                    .Where(row => row[0].StartsWith("pr", StringComparison.Ordinal) == (family == "cordeau"))
                    .Select(row => new Case(
                        family,
                        row[0],
                        (int)Number(row[1]),
                        Number(row[2]),
                        thesis[(row[0], row[1])].Ils,
                        thesis[(row[0], row[1])].Combined
                    )),
            ],
        };
    }

    /// <summary>A seeded random sample, in the family's order.</summary>
    public static List<Case> Sample(string family, int count)
    {
        var cases = Cases(family);
        var random = new Random(1);
        return
        [
            .. cases
                .Index()
                .OrderBy(_ => random.Next())
                .Take(count)
                .OrderBy(entry => entry.Index)
                .Select(entry => entry.Item),
        ];
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<string[]> Rows(string file) =>
        File.ReadLines(Repository.PublicData($"orienteering/{file}")).Skip(1).Select(line => line.Split(','));
}
