using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Realtime;

/// <summary>What one trip update says, in the timetable's terms.</summary>
/// <param name="Trip">The trip that it is about, on its date.</param>
/// <param name="Calls">That trip's calls as they were planned.</param>
/// <param name="Predictions">One for each call; null where it says nothing.</param>
internal sealed record TripNews(string RunId, TripRunId Trip, IReadOnlyList<Call> Calls, Prediction?[] Predictions)
{
    public string Entity { get; init; } = "";

    public DateTimeOffset? MeasuredAt { get; init; }

    public bool IsCancelled { get; init; }

    /// <summary>Set for a train that the timetable does not have.</summary>
    public RunDefinition? AddedRun { get; init; }
}

/// <summary>One update cannot be used. The rest of its message still can.</summary>
internal sealed class UnusableUpdateException(string reason) : Exception(reason)
{
    /// <summary>The run that it was meant for, which keeps what it had.</summary>
    public string? RunId { get; init; }
}
