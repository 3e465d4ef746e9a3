using System.Globalization;

namespace Wayfare.Checkers.Tours;

/// <param name="Windows">When a visit may start on a route.</param>
public sealed record CasePlace(
    double Profit,
    double Duration,
    Func<int, (double Open, double Close)[]> Windows,
    int? OnlyRoute = null,
    bool IsRequired = false
);

public sealed record CaseRoute(int Start, int End, double StartTime, double EndTime);

public sealed record CaseCap(double Limit, IReadOnlyList<int> Use, int? Route);

/// <summary>An orienteering problem in plain real numbers, with its own reader, judge and brute force.</summary>
public sealed record OrienteeringCase(
    IReadOnlyList<CasePlace> Places,
    IReadOnlyList<CaseRoute> Routes,
    Func<int, int, double> Travel,
    IReadOnlyList<CaseCap> Caps
)
{
    private const double Tolerance = 1e-7;

    /// <summary>Reads a benchmark file by the rules of its family: solomon, cordeau, gavalas, chao or single.</summary>
    public static OrienteeringCase Read(string path, string family, int? routeCount)
    {
        var rows = File.ReadLines(path)
            .Select(line =>
                line.Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries)
                    .Where(field => !char.IsLetter(field[0]))
                    .Select(field => double.Parse(field, CultureInfo.InvariantCulture))
                    .ToArray()
            )
            .Where(row => row.Length > 0)
            .ToList();
        var hasWindows = family is not ("chao" or "single");
        var points = rows[
            (
                family switch
                {
                    "chao" => 3,
                    "solomon" or "cordeau" => 2,
                    _ => 1,
                }
            )..
        ];
        var x = hasWindows ? 1 : 0;
        var scale = family == "solomon" ? 10 : 100;
        double Distance(int from, int to) =>
            double.Hypot(points[from][x] - points[to][x], points[from][x + 1] - points[to][x + 1]);
        (double, double)[] Windows(double[] row, int route)
        {
            if (family != "gavalas" || row.Length < 20)
                return [(row[^2], row[^1])];

            var open = 6 + (2 * (((int)rows[0][2] + route) % 7));
            if (row[open + 1] > 0)
                return [(row[open], row[open + 1])];

            return [];
        }
        var route = family switch
        {
            _ when hasWindows => new CaseRoute(0, 0, points[0][^2], points[0][^1]),
            "chao" => new CaseRoute(0, points.Count - 1, 0, rows[2][0]),
            _ => new CaseRoute(0, 1, 0, rows[0][0]),
        };
        return new OrienteeringCase(
            [
                .. points.Select(row =>
                    hasWindows
                        ? new CasePlace(row[4], row[3], day => Windows(row, day))
                        : new CasePlace(row[2], 0, _ => [(0, double.MaxValue)])
                ),
            ],
            [.. Enumerable.Repeat(route, routeCount ?? (int)(family == "chao" ? rows[1][0] : rows[0][1]))],
            hasWindows ? (from, to) => Math.Floor((Distance(from, to) * scale) + Tolerance) / scale : Distance,
            []
        );
    }

    /// <summary>What is wrong with these routes and their claimed profit; null if nothing is.</summary>
    public string? Fault(IReadOnlyList<IReadOnlyList<int>> routes, double profit)
    {
        var visits = routes.SelectMany((route, index) => route.Select(place => (Route: index, Place: place))).ToList();
        if (routes.Count != Routes.Count)
            return "the number of routes differs";
        if (
            visits.DistinctBy(visit => visit.Place).Count() != visits.Count
            || visits.Exists(visit => IsEnd(visit.Place))
        )
            return "a place is visited twice";
        if (visits.Exists(visit => (Places[visit.Place].OnlyRoute ?? visit.Route) != visit.Route))
            return "a pinned place is on another route";
        if (
            Caps.Any(cap =>
                visits.Where(visit => (cap.Route ?? visit.Route) == visit.Route).Sum(visit => cap.Use[visit.Place])
                > cap.Limit
            )
        )
            return "a cap is exceeded";
        if (
            routes
                .Where(
                    (route, index) => route.Count > 0 && ReturnTime(index, route) > Routes[index].EndTime + Tolerance
                )
                .Any()
        )
            return "a route is late";
        return Math.Abs(visits.Sum(visit => Places[visit.Place].Profit) - profit) > Tolerance
            ? "the profit is not the sum of the visits"
            : null;
    }

    /// <summary>
    /// The most required visits, and with them the most profit, by trying every way to build the routes.
    /// </summary>
    public (int Required, double Profit) BruteForce()
    {
        var routes = Routes.Select(_ => new List<int>()).ToArray();
        (int, double) Best(int route)
        {
            var visited = routes.SelectMany(visits => visits).ToList();
            var here = (visited.Count(place => Places[place].IsRequired), visited.Sum(place => Places[place].Profit));
            (int, double) HereIfValid() => Fault(routes, here.Item2) is null ? here : (0, 0);
            var best = route + 1 < routes.Length ? Best(route + 1) : HereIfValid();
            foreach (
                var place in Enumerable.Range(0, Places.Count).Where(place => !IsEnd(place) && !visited.Contains(place))
            )
            {
                routes[route].Add(place);
                if (LeaveTime(route, routes[route]) <= Routes[route].EndTime + Tolerance)
                {
                    var further = Best(route);
                    if (further.CompareTo(best) > 0)
                        best = further;
                }

                routes[route].RemoveAt(routes[route].Count - 1);
            }

            return best;
        }

        return Best(0);
    }

    private bool IsEnd(int place) => Routes.Any(route => route.Start == place || route.End == place);

    private double ReturnTime(int route, IReadOnlyList<int> visits) =>
        LeaveTime(route, visits) + Travel(visits[^1], Routes[route].End);

    private double LeaveTime(int route, IReadOnlyList<int> visits)
    {
        var at = Routes[route].Start;
        var time = Routes[route].StartTime;
        foreach (var place in visits)
        {
            var arrive = time + Travel(at, place);
            var starts = Places[place]
                .Windows(route)
                .Where(window => arrive <= window.Close + Tolerance)
                .Select(window => Math.Max(arrive, window.Open));
            at = place;
            time = starts.Append(double.PositiveInfinity).Min() + Places[place].Duration;
        }

        return time;
    }
}
