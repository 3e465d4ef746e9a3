namespace Wayfare.Geo.Streets;

/// <summary>How one gets from place to place.</summary>
public enum TravelMode
{
    /// <summary>On foot.</summary>
    Walking,

    /// <summary>Slower than walking, and without steps or ways tagged as closed to wheelchairs.</summary>
    StepFree,

    /// <summary>Pushing the bicycle where riding is not allowed.</summary>
    Cycling,

    /// <summary>By car.</summary>
    Driving,
}

/// <summary>Travel where no street is known.</summary>
public static class StraightLine
{
    /// <summary>Streets are about this much longer than the straight line.</summary>
    public const double DetourFactor = 1.3;

    /// <summary>The speed assumed where no street is known.</summary>
    public static double MetersPerSecond(TravelMode mode) =>
        mode switch
        {
            TravelMode.Walking => 4.5 / 3.6,
            TravelMode.StepFree => 3.5 / 3.6,
            TravelMode.Cycling => 15 / 3.6,
            _ => 25 / 3.6,
        };

    /// <summary>The time for a straight distance, with the detour factor.</summary>
    public static double Seconds(double straightMeters, TravelMode mode) =>
        straightMeters * DetourFactor / MetersPerSecond(mode);
}
