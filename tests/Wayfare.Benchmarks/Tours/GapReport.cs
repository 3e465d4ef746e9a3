using System.Text;

namespace Wayfare.Benchmarks.Tours;

/// <summary>The gap benchmark's table and plot.</summary>
internal sealed class GapReport(List<GapRun> runs)
{
    private const int PanelWidth = 240;
    private const int PlotTop = 56;
    private const int PlotHeight = 220;

    private static readonly (string Solver, string Colour)[] Series =
    [
        (GapBenchmark.Ours, "#0b6bcb"),
        (GapBenchmark.OrTools, "#c2410c"),
    ];

    public string Table()
    {
        var table = new StringBuilder(
            "| Family | Solver | Seconds | Instances | Mean gap | Gap of the total | Reached | Exceeded | Mean gap on the sample |\n| --- | --- | --- | --- | --- | --- | --- | --- | --- |\n"
        );
        foreach (
            var run in runs.OrderBy(run => Array.IndexOf(Family.Names, run.Family))
                .ThenBy(run => run.Solver, StringComparer.Ordinal)
                .ThenBy(run => run.Seconds)
        )
        {
            var cases = Family.Cases(run.Family).Where(one => run.Profits.ContainsKey(one.Key)).ToList();
            var gaps = cases.Select(one => one.GapPercent(run.Profits[one.Key])).ToList();
            var total = 100 * (1 - (run.Profits.Values.Sum() / cases.Sum(one => one.Reference)));
            table.AppendLine(
                FormattableString.Invariant(
                    $"| {run.Family} | {run.Solver} | {run.Seconds} | {cases.Count} | {gaps.Average():F2}% | {total:F2}% | {gaps.Count(gap => gap <= 0)} | {gaps.Count(gap => gap < 0)} | {SampleGap(run):F2}% |"
                )
            );
        }

        return table.ToString();
    }

    /// <summary>A panel for each family, with both solvers on the same sample.</summary>
    public string Plot()
    {
        var families = Family.Names.Where(family => runs.Exists(run => run.Family == family)).ToList();
        var legend = Series.Select(
            (series, index) =>
                $"""<text x="{(PanelWidth * families.Count) - 130 + (70 * index)}" y="22" fill="{series.Colour}" font-weight="700">{series.Solver}</text>"""
        );
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {(PanelWidth * families.Count)
                + 20} 320" font-family="sans-serif" font-size="12" fill="#1d2733">
            <rect width="100%" height="100%" fill="#fff"/><text x="12" y="22" font-size="14">Mean gap to the reference against time, one thread, {GapBenchmark.SampleSize} instances a family</text>
            {string.Concat(legend)}
            {string.Join('\n', families.Select(Panel))}
            </svg>

            """;
    }

    private static double SampleGap(GapRun run) =>
        Family.Sample(run.Family, GapBenchmark.SampleSize).Average(one => one.GapPercent(run.Profits[one.Key]));

    private string Panel(string family, int index)
    {
        const double Lowest = -3;
        const double Highest = 30;
        var shortest = Math.Log10(runs.Min(run => run.Seconds));
        var longest = Math.Log10(runs.Max(run => run.Seconds));
        double X(double seconds) => 70 + (140 * (Math.Log10(seconds) - shortest) / Math.Max(1e-9, longest - shortest));
        double Y(double gap) =>
            PlotTop + (PlotHeight * (Highest - Math.Clamp(gap, Lowest, Highest)) / (Highest - Lowest));

        var grid = Enumerable
            .Range(0, 4)
            .Select(step =>
                $"""<path d="M48 {Y(10 * step):F0}H232" stroke="#dde2e8"/><text x="42" y="{Y(10 * step) + 4:F0}" text-anchor="end">{10 * step}%</text>"""
            );
        var ticks = runs.Select(run => run.Seconds)
            .Distinct()
            .Select(seconds =>
                $"""<text x="{X(seconds):F0}" y="{PlotTop + PlotHeight + 18}" text-anchor="middle">{seconds} s</text>"""
            );
        var lines = Series.Select(series =>
        {
            var points = runs.Where(run => run.Family == family && run.Solver == series.Solver)
                .OrderBy(run => run.Seconds)
                .Select(run => (X: X(run.Seconds), Gap: SampleGap(run)))
                .Where(point => point.Gap <= Highest)
                .ToList();
            return $"""<polyline fill="none" stroke="{series.Colour}" stroke-width="2" points="{string.Join(' ', points.Select(point => $"{point.X:F0},{Y(point.Gap):F1}"))}"/>"""
                + string.Concat(
                    points.Select(point =>
                        $"""<circle cx="{point.X:F0}" cy="{Y(point.Gap):F1}" r="3.5" fill="{series.Colour}"/><text x="{point.X:F0}" y="{Y(point.Gap) - 8:F0}" fill="{series.Colour}" text-anchor="middle">{point.Gap:F2}</text>"""
                    )
                );
        });
        return $"""<g transform="translate({PanelWidth * index} 0)"><text x="140" y="46" text-anchor="middle" font-weight="700">{family}</text>{string.Concat(grid.Concat(ticks).Concat(lines))}</g>""";
    }
}
