using Wayfare.Dispatch.Domain;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Geo;
using Wayfare.Input;

namespace Wayfare.Dispatch.Orders;

/// <summary>Refuses places that no fleet drives to, which are nearly always a slip of whoever sent them.</summary>
internal static class OrderPlaces
{
    public static void Check(Fleet fleet, GeoPoint pickup, GeoPoint dropoff)
    {
        bool IsInReach(GeoPoint place) => fleet.Vehicles.Values.Any(vehicle => IsNear(vehicle.State.Position, place));

        if (fleet.Vehicles.Count > 0 && !IsInReach(pickup))
            throw TooFar("pickup", "every vehicle of the fleet", pickup, IsInReach);
        if (!IsNear(pickup, dropoff))
            throw TooFar("dropoff", "the pickup", dropoff, place => IsNear(pickup, place));
    }

    private static bool IsNear(GeoPoint one, GeoPoint other) => one.MetersTo(other) <= DispatchLimits.FarthestMeters;

    private static BadInputException TooFar(
        string field,
        string fromWhat,
        GeoPoint place,
        Func<GeoPoint, bool> wouldFit
    )
    {
        var swapped = new GeoPoint(Lat: place.Lon, Lon: place.Lat);
        var hint =
            swapped.IsOnEarth && wouldFit(swapped)
                ? FormattableString.Invariant(
                    $" Are latitude and longitude swapped? lat {swapped.Lat}, lon {swapped.Lon} would fit."
                )
                : "";
        return new(field, $"is more than 1,000 km from {fromWhat}.{hint}");
    }
}
