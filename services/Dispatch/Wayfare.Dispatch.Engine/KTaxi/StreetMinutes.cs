using Wayfare.Geo;
using Wayfare.Geo.Streets;

namespace Wayfare.Dispatch.Engine.KTaxi;

/// <summary>
/// Minutes over streets between numbered points. The times to a point are found once, in one search.
/// One-way streets make them differ by direction, so the paper's ratios do not carry over.
/// </summary>
public sealed class StreetMinutes(StreetRouter router, IReadOnlyList<GeoPoint> places) : IMetric<int>
{
    private readonly StreetPoint[] points = [.. places.Select(router.Locate)];
    private readonly double[]?[] secondsTo = new double[places.Count][];

    /// <summary>The driving time in minutes.</summary>
    public double Distance(int from, int to)
    {
        secondsTo[to] ??= router.SecondsTo(points[to], points);
        return secondsTo[to]![from] / 60;
    }

    /// <summary>The length of the quickest way.</summary>
    public double Kilometers(int from, int to) => router.Path(points[from], points[to]).Meters / 1000;
}
