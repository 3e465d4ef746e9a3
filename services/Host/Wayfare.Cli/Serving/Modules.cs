using Wayfare.Dispatch;
using Wayfare.Hosting;
using Wayfare.Seats;
using Wayfare.Tours;

namespace Wayfare.Cli.Serving;

internal static class Modules
{
    public static IReadOnlyDictionary<string, IServiceModule> ByName { get; } =
        new Dictionary<string, IServiceModule>
        {
            ["seats"] = new SeatsModule(),
            ["tours"] = new ToursModule(),
            ["dispatch"] = new DispatchModule(),
        };

    public static IServiceModule[] All => [.. ByName.Values];
}
