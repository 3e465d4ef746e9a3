using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Engine.Travel;
using Wayfare.Geo;

namespace Wayfare.Dispatch.Engine.Deliveries;

/// <summary>Orders from one restaurant that travel together, in the order of their drop-offs.</summary>
/// <param name="Offsets">Seconds from the pickup to each drop-off.</param>
/// <param name="RoadSeconds">Travel from the restaurant to the last door.</param>
/// <param name="LatestPickup">Any later, and an order would miss its deadline.</param>
/// <param name="Courier">The courier already on the way for some of the orders.</param>
internal sealed record Bundle(
    Order[] Orders,
    double[] Offsets,
    double RoadSeconds,
    double ReadyAt,
    double LatestPickup,
    Courier? Courier
);

/// <summary>
/// A courier as one round sees it: where and when it can next set out, and how its share of the orders stands.
/// </summary>
internal sealed record Courier(
    Vehicle Vehicle,
    GeoPoint Place,
    double FreeAt,
    double WorksUntil,
    double Lead,
    double FairnessScale
)
{
    public SpherePoint Point { get; } = new(Place);

    /// <summary>What sending it now is expected to cost later orders.</summary>
    public double WorthSeconds { get; set; }
}

/// <summary>A courier's way to one restaurant.</summary>
/// <param name="Column">The courier's position in the round.</param>
internal readonly record struct Approach(int Column, Courier Courier, double DriveSeconds)
{
    public double ArrivesAt => Courier.FreeAt + DriveSeconds;
}
