using System.CommandLine;

namespace Wayfare.Cli.Dispatch;

internal static class DispatchCommand
{
    public static Command Create() =>
        new("dispatch", "Taxi and courier dispatch.")
        {
            ReplayCommand.Create(),
            SimulateCommand.Create(),
            DeliverCommand.Create(),
        };
}
