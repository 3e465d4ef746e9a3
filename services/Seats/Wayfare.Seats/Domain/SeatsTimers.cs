namespace Wayfare.Seats.Domain;

/// <summary>The kinds of timers. They are stored, so their names must stay.</summary>
internal static class SeatsTimers
{
    /// <summary>A hold runs out, or the train of a waitlisted booking leaves.</summary>
    public const string BookingDeadline = "booking-deadline";

    /// <summary>A run's flexible tickets get their seat numbers.</summary>
    public const string Chart = "chart";

    /// <summary>A delay may have broken a booking's change of trains.</summary>
    public const string Connection = "connection";

    /// <summary>Stored runs must follow a new version of their timetable.</summary>
    public const string TimetableRefresh = "timetable-refresh";
}
