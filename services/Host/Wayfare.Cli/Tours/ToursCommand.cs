using System.CommandLine;

namespace Wayfare.Cli.Tours;

internal static class ToursCommand
{
    public static Command Create() =>
        new("tours", "Orienteering and sightseeing plans.")
        {
            SolveCommand.Create(),
            PlanCommand.Create(),
            HoursCommand.Create(),
        };
}
