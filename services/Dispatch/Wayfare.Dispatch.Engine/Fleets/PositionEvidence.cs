using Wayfare.Geo;

namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>Where a tracker says that its vehicle was.</summary>
/// <param name="Position">The place.</param>
/// <param name="At">When it was measured.</param>
public sealed record Fix(GeoPoint Position, double At);

/// <summary>What became of a <see cref="Fix"/>.</summary>
public enum FixVerdict
{
    /// <summary>The vehicle is now taken to be there.</summary>
    Believed,

    /// <summary>It is 0, 0, which trackers send when they know nothing.</summary>
    NoFix,

    /// <summary>Something newer is known.</summary>
    Outdated,

    /// <summary>Its time lies ahead. Believing it would make every true report look outdated.</summary>
    Future,

    /// <summary>The vehicle cannot have got there in the time.</summary>
    Jump,
}

/// <summary>Weighs a tracker's report against what is known of its vehicle.</summary>
internal static class PositionEvidence
{
    private const double NoFixDegrees = 0.001;
    private const double ClockSkewSeconds = 60;
    private const double FreshSeconds = 60;
    private const double FastestMetersPerSecond = 70;
    private const int FixesThatConvince = 3;

    // A position from a mobile network's masts may be this far off.
    private const double ErrorMeters = 1_000;

    // A vehicle is often added at its depot, or at a place holder, and first reports from elsewhere.
    private const double LongestFirstDriveMeters = 100_000;

    public static FixVerdict Judge(FleetSettings settings, VehicleState vehicle, Fix fix, double now)
    {
        if (Math.Abs(fix.Position.Lat) < NoFixDegrees && Math.Abs(fix.Position.Lon) < NoFixDegrees)
            return FixVerdict.NoFix;
        if (vehicle.LastFix is not { } last)
            return FixVerdict.Believed;
        if (fix.At > now + ClockSkewSeconds)
            return FixVerdict.Future;
        if (fix.At < last.At || (vehicle.Position != last.Position && fix.At < vehicle.SteppedAt))
            return FixVerdict.Outdated;
        return WasDriven(settings, vehicle, fix) || SeriesWith(settings, vehicle, fix) >= FixesThatConvince
            ? FixVerdict.Believed
            : FixVerdict.Jump;
    }

    /// <summary>
    /// Whether the vehicle can have got there from its last report, or from the stop that it is taken to be at.
    /// </summary>
    public static bool WasDriven(FleetSettings settings, VehicleState vehicle, Fix fix) =>
        vehicle.LastFix is { } last
            ? Reaches(settings, last, fix) || Reaches(settings, new(vehicle.Position, vehicle.PositionAt), fix)
            : vehicle.Position.MetersTo(fix.Position) <= LongestFirstDriveMeters;

    /// <summary>
    /// How many doubted reports in a row agree, counting this one. A repeat of the last adds nothing.
    /// </summary>
    public static int SeriesWith(FleetSettings settings, VehicleState vehicle, Fix fix)
    {
        if (vehicle.DoubtedFix is not { } doubted || !Reaches(settings, doubted, fix))
            return 1;
        return vehicle.DoubtedFixes + (fix.At > doubted.At ? 1 : 0);
    }

    /// <summary>Whether a report since the order's last step says better than the order where the vehicle is.</summary>
    public static bool IsFresh(VehicleState vehicle, Order order, double now) =>
        vehicle.LastFix is { } fix
        && fix.Position == vehicle.Position
        && fix.At >= now - FreshSeconds
        && fix.At > order.State.Choice!.At
        && fix.At >= (vehicle.SteppedAt ?? fix.At);

    private static bool Reaches(FleetSettings settings, Fix from, Fix to)
    {
        var metersPerSecond = Math.Max(FastestMetersPerSecond, 2 * settings.SpeedMetersPerSecond);
        return from.Position.MetersTo(to.Position) <= ErrorMeters + (metersPerSecond * Math.Max(0, to.At - from.At));
    }
}
