using System.Text.Json;
using System.Text.Json.Serialization;
using Wayfare.Input;
using Wayfare.Tours.Engine;
using static Wayfare.Tours.Instances.InstanceFile;

namespace Wayfare.Tours.Instances;

/// <summary>
/// Wayfare's own problem format, which has every feature of the model. Times are rounded to the safe side.
/// </summary>
internal sealed record JsonInstance(
    JsonInstance.Point?[]? Places,
    JsonInstance.Route?[]? Routes,
    double?[]?[]? Travel,
    JsonInstance.Limits? Caps
)
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    public static InstanceFile Read(InputFile file, int? routes, int? decimals)
    {
        try
        {
            return JsonInput.Read<JsonInstance>(file, Options).ToInstance(routes, decimals);
        }
        catch (ProblemException error)
        {
            throw new BadInputException(file.Name, error.Message);
        }
    }

    private static ProblemException Wrong(FormattableString message) => new(FormattableString.Invariant(message));

    private static TimeWindow[] ToWindows(double[]?[] windows, double ticks, int place) =>
        [
            .. windows
                .Select(pair =>
                    pair is [var open, var close] && open <= close
                        ? new TimeWindow(RoundUp(open * ticks), RoundDown(close * ticks))
                        : throw Wrong(
                            $"Each window of places[{place}] must be [open, close], with open no later than close."
                        )
                )
                .Where(window => window.Open <= window.Close),
        ];

    private static IEnumerable<Cap> ToCaps(Limits? limits, Point[] points, int? route)
    {
        if (limits?.Money is { } money)
            yield return new Cap(RoundDown(money * 100), [.. points.Select(point => RoundUp(point.Cost * 100))], route);
        if (limits?.Stops is { } stops)
            yield return new Cap(stops, [.. points.Select(_ => 1)], route);
        if (limits?.Categories?.Count > 20)
            throw Wrong($"At most 20 categories can have a cap.");
        foreach (var (category, most) in limits?.Categories ?? [])
            yield return new Cap(most, [.. points.Select(point => point.Category == category ? 1 : 0)], route);
    }

    private InstanceFile ToInstance(int? routeCount, int? decimals)
    {
        if (
            Places is not { Length: > 0 and <= Problem.MaxPlaces }
            || Routes is not { Length: > 0 and <= Problem.MaxRoutes }
        )
            throw Wrong(
                $"The fields \"places\" (1 to {Problem.MaxPlaces}) and \"routes\" (1 to {Problem.MaxRoutes}) are needed."
            );
        Point[] points = [.. Places.Select((point, index) => point ?? throw Wrong($"places[{index}] is null."))];
        Route[] routes =
        [
            .. Enumerable
                .Range(0, routeCount ?? Routes.Length)
                .Select(index =>
                    Routes[index % Routes.Length] is { EndTime: >= 0 and <= 1e12 } route
                        ? route
                        : throw Wrong($"routes[{index % Routes.Length}] needs an \"endTime\" from 0 to 1e12.")
                ),
        ];
        var ticks = decimals is { } places
            ? Math.Pow(10, places)
            : FinestTicks(routes.Max(route => route.EndTime!.Value));
        (double X, double Y)[]? at = points.All(point => point is { X: > -1e12 and < 1e12, Y: > -1e12 and < 1e12 })
            ? [.. points.Select(point => (point.X!.Value, point.Y!.Value))]
            : null;
        var problem = new Problem(
            [.. points.Select((point, index) => ToPlace(point, index, routes.Length, ticks))],
            [
                .. routes.Select(route => new RouteSpec(
                    route.Start,
                    route.End ?? route.Start,
                    RoundUp(route.StartTime * ticks),
                    RoundDown(route.EndTime!.Value * ticks)
                )),
            ],
            TravelTicks(at, ticks)
        )
        {
            Caps =
            [
                .. ToCaps(Caps, points, route: null),
                .. routes.SelectMany((route, index) => ToCaps(route.Caps, points, index)),
            ],
            Coordinates = at,
        };
        return new InstanceFile("json", problem, ticks);
    }

    private Place ToPlace(Point point, int index, int routeCount, double ticks)
    {
        if (point.WindowsByRoute is { } lists && lists.Length != Routes!.Length)
            throw Wrong($"places[{index}].windowsByRoute needs one list for each of the {Routes.Length} routes.");
        return new Place(point.Profit, RoundUp(point.Duration * ticks))
        {
            Windows = point.Windows is null ? null : ToWindows(point.Windows, ticks, index),
            WindowsByRoute = point.WindowsByRoute is not { } byRoute
                ? null
                :
                [
                    .. Enumerable
                        .Range(0, routeCount)
                        .Select(route => ToWindows(byRoute[route % byRoute.Length] ?? [], ticks, index)),
                ],
            Required = point.Required,
            Route = point.Route,
        };
    }

    private Func<int, int, int> TravelTicks((double X, double Y)[]? at, double ticks)
    {
        if (Travel is null)
            return at is null
                ? throw Wrong($"Give every place an \"x\" and a \"y\", or give a \"travel\" matrix.")
                : (from, to) => RoundUp(Distance(at[from], at[to]) * ticks);
        if (Travel.Length != Places!.Length || Travel.Any(row => row?.Length != Places.Length))
            throw Wrong($"\"travel\" must have {Places.Length} rows of {Places.Length} times, one for each place.");
        return (from, to) => Travel[from]![to] is { } time ? RoundUp(time * ticks) : int.MaxValue;
    }

    internal sealed record Point(
        string? Name,
        double? X,
        double? Y,
        int Profit,
        double Duration,
        double[]?[]? Windows,
        double[]?[]?[]? WindowsByRoute,
        bool Required,
        int? Route,
        double Cost,
        string? Category
    );

    internal sealed record Route(int Start, int? End, double StartTime, double? EndTime, Limits? Caps);

    internal sealed record Limits(double? Money, int? Stops, Dictionary<string, int>? Categories);
}
