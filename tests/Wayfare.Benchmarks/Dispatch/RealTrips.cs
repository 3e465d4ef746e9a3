using Wayfare.Dispatch.Files;
using Wayfare.Input;
using Wayfare.Testing;

namespace Wayfare.Benchmarks.Dispatch;

internal static class RealTrips
{
    /// <summary>New York's trips of 15 January 2015, or null after saying that they are absent.</summary>
    public static TripFile? Read()
    {
        if (Repository.HasPublicData)
            return TripFile.Read(InputFile.At(Repository.PublicData("taxi/nyc-2015-clean.csv")));
        Console.WriteLine($"Skipped. {Repository.NoPublicData}");
        return null;
    }
}
