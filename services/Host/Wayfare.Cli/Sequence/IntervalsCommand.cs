using System.CommandLine;
using System.Text.Json.Serialization;
using Wayfare.Cli.Charts;
using Wayfare.Cli.CommandLine;
using Wayfare.Input;
using Wayfare.Sequencing;

namespace Wayfare.Cli.Sequence;

internal static class IntervalsCommand
{
    private const int MostPicksShown = 50;
    private const int MostBarsDrawn = 2_000;

    private static readonly Argument<string> File = new("intervals")
    {
        Description = "A table with the columns start, end (or low, high), and perhaps date.",
    };
    private static readonly Option<Aim> Goal = OptionRules.OneOf<Aim>(
        "--goal",
        "The most intervals, or the greatest covered length."
    );
    private static readonly Option<Share> Take = OptionRules.OneOf<Share>(
        "--take",
        "What each interval gives: one value, all of itself, or a part."
    );
    private static readonly Option<decimal?> Width = OptionRules.Between(
        "--width",
        1e-9m,
        1e18m,
        "The width of each part, for --goal count --take part."
    );
    private static readonly Option<decimal?> Step = OptionRules.Between(
        "--step",
        1e-9m,
        1e9m,
        "The distance between neighbouring values. The default is the finest decimal place in use."
    );
    private static readonly Option<string> Svg = new("--svg")
    {
        Description = "Draw the intervals and the rising run into this file.",
    };
    private static readonly Option<bool> DayFirst = new("--day-first")
    {
        Description = "Read 01/02/2027 as 1 February, where no row settles it.",
    };
    private static readonly Option<bool> MonthFirst = new("--month-first")
    {
        Description = "Read 01/02/2027 as 2 January, where no row settles it.",
    };

    private enum Aim
    {
        Count,
        Length,
    }

    private enum Share
    {
        Point,
        Whole,
        Part,
    }

    public static Command Create()
    {
        var command = new Command(
            "intervals",
            """
            Find the best rising run in a sequence of intervals, such as daily lows and highs.
            Example: wayfare sequence intervals infra/sample/sequence/temperatures.csv --goal count --take point --svg spring.svg
            """
        )
        {
            File,
            Goal,
            Take,
            Width,
            Step,
            Svg,
            DayFirst,
            MonthFirst,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult arguments)
    {
        var aim = arguments.GetValue(Goal);
        var share = arguments.GetValue(Take);
        var width = arguments.GetValue(Width);
        if (aim == Aim.Length && share == Share.Point)
            throw new BadInputException(
                "--take",
                "A point has no length to cover. With --goal length, take whole or part."
            );
        var needsWidth = aim == Aim.Count && share == Share.Part;
        if (needsWidth && width is null)
            throw new BadInputException("--width", "Counting parts needs their width.");
        if (!needsWidth && width is not null)
            Console.Error.WriteLine("--width is ignored: it applies only to --goal count --take part.");

        var dateOrder = OptionRules.DateOrderOf(arguments.GetValue(DayFirst), arguments.GetValue(MonthFirst));
        var file = IntervalFile.Read(
            InputFile.At(arguments.GetRequiredValue(File)),
            arguments.GetValue(Step),
            needsWidth ? width : null,
            dateOrder
        );
        var run = (aim, share) switch
        {
            (Aim.Count, Share.Point) => IntervalSubsequence.MostPoints(file.Intervals),
            (Aim.Count, Share.Whole) => IntervalSubsequence.MostWholes(file.Intervals),
            (Aim.Count, _) => IntervalSubsequence.MostParts(
                file.Intervals,
                (long)Math.Min(long.MaxValue, Math.Ceiling(width!.Value / file.Step))
            ),
            (_, Share.Whole) => IntervalSubsequence.LongestWholes(file.Intervals),
            _ => IntervalSubsequence.LongestParts(file.Intervals),
        };

        var value = aim == Aim.Count ? run.Value : run.Value * file.Step;
        var covered = aim == Aim.Length ? $", covering a length of {value}" : "";
        var summary = $"{run.Picks.Count:N0} of {file.Intervals.Length:N0} intervals rise{covered}";
        if (arguments.GetValue(Svg) is { } path)
            Draw(file, run, summary).Save(path);
        var picks = run.Picks.Select(pick => new ShownPick(
            file.Rows[pick.Index],
            pick.Start * file.Step,
            pick.End * file.Step,
            file.DateOf(pick.Index)
        ));
        Output.Print(
            arguments,
            new
            {
                value,
                picks,
                step = file.Step,
            },
            output =>
            {
                foreach (var pick in picks.Take(MostPicksShown))
                {
                    var date = pick.Date is null ? "" : pick.Date + "  ";
                    var end = share == Share.Point ? "" : $" to {pick.End}";
                    output.WriteLine($"row {pick.Row, -8}{date}{pick.Start}{end}");
                }
                if (run.Picks.Count > MostPicksShown)
                    output.WriteLine($"… and {run.Picks.Count - MostPicksShown:N0} more; --json lists them all.");
                output.WriteLine(summary + ".");
            }
        );
    }

    private static SvgPlot Draw(IntervalFile file, RisingRun run, string title)
    {
        var count = file.Intervals.Length;
        var step = (double)file.Step;
        var ticks = Enumerable
            .Range(0, Math.Min(6, count))
            .Select(tick => tick * (count - 1) / Math.Max(1, Math.Min(6, count) - 1));
        var plot = new SvgPlot(
            title,
            new Axis(
                file.Dates is null ? "Row" : "Date",
                -1,
                count,
                [.. ticks.Select(index => ((double)index, file.DateOf(index)?[..10] ?? $"{index}"))]
            ),
            Axis.Around(
                "Value",
                file.Intervals.SelectMany(interval => new[] { interval.Start * step, interval.End * step })
            )
        );

        // Beyond the chart's resolution, a bar stands for several neighbours.
        var perBar = 1 + (count / MostBarsDrawn);
        foreach (var (bar, intervals) in file.Intervals.Chunk(perBar).Index())
            plot.Box(
                (bar * perBar) - 0.3,
                (bar * perBar) + intervals.Length - 0.7,
                intervals.Min(interval => interval.Start) * step,
                intervals.Max(interval => interval.End) * step,
                SvgPlot.Muted
            );
        var picks = run.Picks.DistinctBy(pick => pick.Index / perBar).ToList();
        plot.Line(
            picks.SelectMany(pick => new[] { (pick.Index, pick.Start * step), ((double)pick.Index, pick.End * step) }),
            SvgPlot.Warm,
            width: 1.5
        );
        foreach (var pick in picks)
        {
            if (pick.Start == pick.End)
                plot.Dot(pick.Index, pick.Start * step, SvgPlot.Accent, radius: count > 200 ? 1.5 : 3.5);
            else
                plot.Box(pick.Index - 0.3, pick.Index + 0.3, pick.Start * step, pick.End * step, SvgPlot.Accent);
        }

        return plot;
    }

    private sealed record ShownPick(
        int Row,
        decimal Start,
        decimal End,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Date
    );
}
