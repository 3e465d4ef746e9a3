namespace Wayfare.Dispatch.Domain;

/// <summary>The sizes past which a request is refused.</summary>
internal static class DispatchLimits
{
    public const int VehiclesPerFleet = 100_000;
    public const int LiveOrdersPerFleet = 50_000;
    public const int PositionsPerRequest = 10_000;
    public const int PeriodsPerVehicle = 200;
    public const int Seats = 100;
    public const int Capacity = 20;
    public const int Offers = 20;
    public const int DaysAhead = 400;
    public const int StepsPerOrder = 100;
    public const int DetailCharacters = 500;
    public const double FarthestMeters = 1_000_000;
    public const double LongestSettingSeconds = 86_400;
}
