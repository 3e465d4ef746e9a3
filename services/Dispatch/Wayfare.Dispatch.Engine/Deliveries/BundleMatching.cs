using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Engine.Matching;
using Wayfare.Geo;

namespace Wayfare.Dispatch.Engine.Deliveries;

/// <param name="Approach">The courier's way there, or null if the bundle must wait for a later round.</param>
/// <param name="Others">The couriers who were considered, soonest first.</param>
internal sealed record BundlePlan(Bundle Bundle, Approach? Approach, Approach[] Others);

/// <summary>
/// Forms bundles and matches them to couriers. The matching's dual prices say what each courier is worth to the other
/// orders, and two bundles are joined when, at those prices, they cost less together. Then it matches again.
/// So orders travel alone while couriers are plenty, and bundles grow as they get scarce.
/// </summary>
internal sealed class BundleMatching(FleetState fleet, BundleCosts costs, List<Courier> couriers, double now)
{
    private const int MostPasses = 4;
    private const int CouriersPerRestaurant = 40;
    private const double LeastGainSeconds = 60;
    private const int PartnersPerBundle = 8;
    private const double Impossible = 1e9;

    private readonly Dictionary<GeoPoint, Approach[]> approaches = [];
    private Dictionary<GeoPoint, int> ordersAt = [];

    public static (string? Name, GeoPoint Place) RestaurantOf(Order order) =>
        (order.Request.Restaurant, order.Request.Pickup);

    public List<BundlePlan> Plan(List<Bundle> bundles)
    {
        ordersAt = bundles.CountBy(bundle => bundle.Orders[0].Request.Pickup).ToDictionary();
        var options = bundles.ConvertAll(OptionsOf);
        for (var pass = 0; ; pass++)
        {
            var matching = new SparseAssignment(
                couriers.Count,
                [.. options.Select(option => option.LeaveCost)],
                (row, _, _) => new(options[row].Edges)
            );
            if (pass < MostPasses && Join(options, matching) is { } joined)
                options = joined;
            else
                return [.. options.Select((option, row) => PlanOf(option.Bundle, matching.ColumnOf(row)))];
        }
    }

    private BundlePlan PlanOf(Bundle bundle, int column)
    {
        if (bundle.Courier is { } own)
            return new(bundle, new Approach(SparseAssignment.None, own, 0), []);

        var candidates = ApproachesTo(bundle);
        Approach? matched =
            column == SparseAssignment.None ? null : Array.Find(candidates, approach => approach.Column == column);
        return new(bundle, matched, candidates);
    }

    // A bundle whose courier is on the way takes no part in the matching: "leaving" it is what that courier costs.
    private Options OptionsOf(Bundle bundle)
    {
        if (bundle.Courier is { } own)
        {
            var approach = new Approach(SparseAssignment.None, own, 0);
            return new(
                bundle,
                [],
                Math.Min(Impossible, costs.Of(bundle, approach)),
                costs.PickupTime(bundle, approach)
            );
        }

        var edges = new List<Edge>();
        var cheapest = Impossible;
        var best = default(Approach);
        foreach (var approach in ApproachesTo(bundle))
        {
            var cost = costs.Of(bundle, approach);
            if (double.IsFinite(cost))
                edges.Add(new(approach.Column, cost));
            if (cost < cheapest)
            {
                cheapest = cost;
                best = approach;
            }
        }

        return edges.Count == 0
            ? new(bundle, [], Impossible, bundle.ReadyAt)
            : new(bundle, [.. edges], cheapest + 1 + costs.OfDeferring(bundle, best), costs.PickupTime(bundle, best));
    }

    private List<Options>? Join(List<Options> options, SparseAssignment matching)
    {
        var joins = new List<(double Gain, int First, int Second, Options Joined)>();
        foreach (var (first, second) in Pairs(options))
        {
            var joined = OptionsOf(
                costs.Joined(
                    options[first].Bundle,
                    options[second].Bundle,
                    Math.Max(options[first].PickupAt, options[second].PickupAt)
                )
            );
            var value = joined.Edges.Aggregate(joined.LeaveCost, (least, edge) =>
                Math.Min(least, edge.Cost + matching.PriceOf(edge.Column))
            );
            var gain = matching.ValueOf(first) + matching.ValueOf(second) - value;
            if (value < Impossible && gain > LeastGainSeconds)
                joins.Add((gain, first, second, joined));
        }

        var result = new List<Options>();
        var isJoined = new bool[options.Count];
        foreach (
            var (_, first, second, joined) in joins
                .OrderByDescending(join => join.Gain)
                .Where(join => !isJoined[join.First] && !isJoined[join.Second])
        )
        {
            isJoined[first] = true;
            isJoined[second] = true;
            result.Add(joined);
        }

        return joins.Count == 0 ? null : [.. result, .. options.Where((_, row) => !isJoined[row])];
    }

    private static IEnumerable<(int First, int Second)> Pairs(List<Options> options) =>
        from restaurant in Enumerable
            .Range(0, options.Count)
            .GroupBy(row => RestaurantOf(options[row].Bundle.Orders[0]))
        let rows = restaurant.OrderBy(row => options[row].Bundle.ReadyAt).ToArray()
        from place in Enumerable.Range(0, rows.Length)
        from partner in rows.Skip(place + 1).Take(PartnersPerBundle)
        where options[rows[place]].Bundle.Courier is null || options[partner].Bundle.Courier is null
        select (rows[place], partner);

    private Approach[] ApproachesTo(Bundle bundle)
    {
        var restaurant = bundle.Orders[0].Request.Pickup;
        if (approaches.TryGetValue(restaurant, out var known))
            return known;

        var point = new Travel.SpherePoint(restaurant);
        var slowness = fleet.Travel.SlownessAt(now);
        var pace = 1 / fleet.Travel.TopMetersPerSecond;
        int[] soonest =
        [
            .. Enumerable
                .Range(0, couriers.Count)
                .OrderBy(column => couriers[column].FreeAt + (couriers[column].Point.MetersTo(point) * pace))
                .Take(CouriersPerRestaurant + ordersAt[restaurant]),
        ];
        var drives = fleet.Travel.SecondsTo(Array.ConvertAll(soonest, column => couriers[column].Place), restaurant);
        approaches[restaurant] =
        [
            .. soonest.Select((column, index) => new Approach(column, couriers[column], drives[index] * slowness)),
        ];
        return approaches[restaurant];
    }

    private sealed record Options(Bundle Bundle, Edge[] Edges, double LeaveCost, double PickupAt);
}
