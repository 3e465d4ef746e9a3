using System.CommandLine;

namespace Wayfare.Cli.Seats;

internal static class SeatsCommand
{
    public static Command Create() => new("seats", "Seat allocation, timetables and bookings.");
}
