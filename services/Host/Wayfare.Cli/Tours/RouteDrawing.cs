using Wayfare.Tours.Engine;

namespace Wayfare.Cli.Tours;

/// <summary>
/// Draws a solution: a colour for each route, a dot for each place by its profit, and squares where routes start and
/// end.
/// </summary>
internal static class RouteDrawing
{
    private const double Size = 800;
    private const double Margin = 40;

    public static string Svg(Problem problem, Solution solution)
    {
        var at = problem.Coordinates!;
        var left = at.Min(point => point.X);
        var top = at.Max(point => point.Y);
        var scale =
            (Size - (2 * Margin))
            / Math.Max(1e-9, Math.Max(at.Max(point => point.X) - left, top - at.Min(point => point.Y)));
        (double X, double Y) Pixel(int place) =>
            (Margin + ((at[place].X - left) * scale), Margin + 20 + ((top - at[place].Y) * scale));
        string Colour(int route) => $"hsl({(210 + (route * 137.5)) % 360:F0},70%,42%)";

        var routeOf = solution
            .Routes.SelectMany((visits, route) => visits.Select(visit => (visit.Place, route)))
            .ToDictionary();
        var mostProfit = Math.Max(1, problem.Places.Max(place => place.Profit));
        string Line(IReadOnlyList<Visit> visits, int route)
        {
            int[] places =
            [
                problem.Routes[route].Start,
                .. visits.Select(visit => visit.Place),
                problem.Routes[route].End,
            ];
            var points = string.Join(' ', places.Select(Pixel).Select(pixel => $"{pixel.X:F1},{pixel.Y:F1}"));
            var style = $"fill=\"none\" stroke=\"{Colour(route)}\" stroke-width=\"2\" stroke-linejoin=\"round\"";
            return visits.Count == 0 ? "" : $"""<polyline {style} points="{points}"/>""";
        }

        string Dot(Place place, int index)
        {
            var (x, y) = Pixel(index);
            var radius = 2 + (5 * Math.Sqrt((double)place.Profit / mostProfit));
            var fill = routeOf.TryGetValue(index, out var route) ? Colour(route) : "#c8ced6";
            var title = $"<title>Place {index}, profit {place.Profit}</title>";
            return $"""<circle cx="{x:F1}" cy="{y:F1}" r="{radius:F1}" fill="{fill}">{title}</circle>""";
        }

        var lines = solution.Routes.Select(Line);
        var dots = problem.Places.Select(Dot);
        var ends = problem
            .Routes.SelectMany(route => new[] { route.Start, route.End })
            .Distinct()
            .Select(Pixel)
            .Select(pixel =>
                $"""<rect x="{pixel.X - 7:F1}" y="{pixel.Y - 7:F1}" width="14" height="14" fill="#1d2733"/>"""
            );
        var height = Enumerable.Range(0, at.Count).Max(place => Pixel(place).Y) + Margin;
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {Size} {height:F0}" font-family="sans-serif" font-size="16">
            <rect width="100%" height="100%" fill="#fff"/><text x="{Margin}" y="30">Profit {solution.Profit} from {routeOf.Count} visits</text>
            {string.Join('\n', lines.Concat(dots).Concat(ends))}
            </svg>

            """;
    }
}
