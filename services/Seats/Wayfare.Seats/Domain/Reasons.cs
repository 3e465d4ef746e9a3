namespace Wayfare.Seats.Domain;

/// <summary>Why a run is withdrawn. These are stored and published, so they must stay.</summary>
internal static class Withdrawals
{
    public const string NotInTimetable = "not-in-timetable";
    public const string TimetableRetired = "timetable-retired";
    public const string MatchInDoubt = "match-in-doubt";
    public const string CancelledInFeed = "cancelled-in-feed";
}

/// <summary>Why a journey cannot be made as booked. These are stored and published, so they must stay.</summary>
internal static class BreakReasons
{
    public const string RunCancelled = "run-cancelled";
    public const string RunWithdrawn = "run-withdrawn";
    public const string RunInDoubt = "run-in-doubt";
    public const string StopSkipped = "stop-skipped";
    public const string ConnectionBroken = "connection-broken";
}
