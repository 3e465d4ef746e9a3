using Wayfare.Input;
using Wayfare.Tours.Engine;
using static Wayfare.Tours.Instances.InstanceFile;

namespace Wayfare.Tours.Instances;

/// <summary>The text formats of the orienteering literature, each with its own rounding of distances.</summary>
internal sealed class BenchmarkFormats(InputFile file, string text, int? routes, int? decimals)
{
    private readonly List<NumberLine> lines =
    [
        .. NumberLine
            .Split(file, text, Problem.MaxPlaces + 50)
            .SkipWhile(line => !line.StartsWithNumber() && !(line.StartsWith("n") && line.Count == 2)),
    ];

    public InstanceFile Read()
    {
        if (lines.Count >= 4 && lines[0].StartsWith("n"))
            return Chao();
        if (lines.Count >= 3 && lines[0].Count == 2)
            return WithoutWindows(
                "tsiligirides",
                lines[1..],
                lines[0].NotNegative(0, "budget"),
                RouteCount(lines[0], 1),
                end: 1
            );
        if (lines.Count >= 2 && lines[0].Count >= 4 && lines[1].Count == 7)
            return Gavalas();
        if (lines.Count >= 3 && lines[0].Count == 4)
            return SolomonOrCordeau();
        throw new BadInputException(
            file.Name,
            "This is not a whole problem in the Solomon, Cordeau, Gavalas, Chao, Tsiligirides or JSON format."
        );
    }

    private static (double X, double Y)[] Coordinates(List<NumberLine> points, int first) =>
        [.. points.Select(line => (line[first], line[first + 1]))];

    private static int Profit(NumberLine line, int field) => line.Whole(field, "profit", 0, Problem.MaxProfit);

    private static TimeWindow Window(NumberLine line, Index open, Index close, double ticks) =>
        line.NotNegative(open, "opening time") <= line[close]
            ? new TimeWindow(RoundDown(line[open] * ticks), RoundDown(line[close] * ticks))
            : throw line.Error("A window closes before it opens.");

    private static RouteSpec RoundTrip(NumberLine depot, double ticks)
    {
        var hours = Window(depot, ^2, ^1, ticks);
        return hours.Close <= Problem.MaxTime
            ? new RouteSpec(0, 0, hours.Open, hours.Close)
            : throw depot.Error(
                FormattableString.Invariant($"Routes must end by {Problem.MaxTime / ticks} at this rounding.")
            );
    }

    private int RouteCount(NumberLine line, int field) =>
        routes ?? line.Whole(field, "number of routes", 1, Problem.MaxRoutes);

    private List<NumberLine> Points(int headerLines, NumberLine countLine, int count) =>
        lines.Count - headerLines == count
            ? lines[headerLines..]
            : throw countLine.Error(
                FormattableString.Invariant(
                    $"This line promises {count} points in all, but the file holds {lines.Count - headerLines}."
                )
            );

    private InstanceFile Chao()
    {
        if (!lines[1].StartsWith("m") || !lines[2].StartsWith("tmax"))
            throw lines[1].Error("After \"n\" come the lines \"m ROUTES\" and \"tmax BUDGET\".");
        var points = Points(3, lines[0], lines[0].Whole(1, "number of points", 2, Problem.MaxPlaces));
        return WithoutWindows(
            "chao",
            points,
            lines[2].Needs(2, "tmax BUDGET").NotNegative(1, "budget"),
            RouteCount(lines[1].Needs(2, "m ROUTES"), 1),
            points.Count - 1
        );
    }

    // These formats do not round. Rounding up to a millionth keeps every route within the true budget.
    private InstanceFile WithoutWindows(string format, List<NumberLine> points, double budget, int routeCount, int end)
    {
        if (points.Find(line => line.Count != 3) is { } odd)
            throw odd.Error("Expected the three fields \"x y profit\".");
        var ticks = decimals is { } places ? Math.Pow(10, places) : FinestTicks(budget);
        var at = Coordinates(points, 0);
        var route = new RouteSpec(0, end, 0, RoundDown(budget * ticks));
        Func<int, int, int> travel = decimals is null
            ? (from, to) => RoundUp(Distance(at[from], at[to]) * ticks)
            : RoundedDown(at, ticks);
        return new(
            format,
            new Problem(
                [.. points.Select(line => new Place(Profit(line, 2)))],
                [.. Enumerable.Repeat(route, routeCount)],
                travel
            )
            {
                Coordinates = at,
            },
            ticks
        );
    }

    private InstanceFile SolomonOrCordeau()
    {
        var points = Points(2, lines[0], lines[0].Whole(2, "number of places", 0, Problem.MaxPlaces - 1) + 1);
        points.ForEach(line => line.Needs(7, "id x y duration profit … open close"));
        var at = Coordinates(points, 1);
        var isSolomon = at.All(point => double.IsInteger(point.X) && double.IsInteger(point.Y));
        var ticks = Math.Pow(10, decimals ?? (isSolomon ? 1 : 2));
        Place[] places =
        [
            .. points.Select(line => new Place(Profit(line, 4), RoundUp(line.NotNegative(3, "duration") * ticks))
            {
                Windows = [Window(line, ^2, ^1, ticks)],
            }),
        ];
        var problem = new Problem(
            places,
            [.. Enumerable.Repeat(RoundTrip(points[0], ticks), RouteCount(lines[0], 1))],
            RoundedDown(at, ticks)
        )
        {
            Coordinates = at,
        };
        return new(isSolomon ? "solomon" : "cordeau", problem, ticks);
    }

    private InstanceFile Gavalas()
    {
        var points = Points(1, lines[0], lines[0].Whole(3, "number of places", 0, Problem.MaxPlaces - 1) + 1);
        var routeCount = RouteCount(lines[0], 1);
        var firstDay = lines[0].Whole(2, "first day", 0, 6);
        var ticks = Math.Pow(10, decimals ?? 2);
        var places = points
            .Skip(1)
            .Select(line => line.Needs(20, "id x y duration profit type, then seven pairs of open close"))
            .Select(line => new Place(Profit(line, 4), RoundUp(line.NotNegative(3, "duration") * ticks))
            {
                WindowsByRoute =
                [
                    .. Enumerable
                        .Range(firstDay, routeCount)
                        .Select(day => Window(line, 6 + (2 * (day % 7)), 7 + (2 * (day % 7)), ticks))
                        .Select(window => window.Close == 0 ? [] : new[] { window }),
                ],
            })
            .Prepend(new Place())
            .ToArray();
        var at = Coordinates(points, 1);
        return new(
            "gavalas",
            new Problem(places, [.. Enumerable.Repeat(RoundTrip(points[0], ticks), routeCount)], RoundedDown(at, ticks))
            {
                Coordinates = at,
            },
            ticks
        );
    }

    private static Func<int, int, int> RoundedDown((double X, double Y)[] at, double ticks) =>
        (from, to) => RoundDown(Distance(at[from], at[to]) * ticks);
}
