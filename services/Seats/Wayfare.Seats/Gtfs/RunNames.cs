using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Gtfs;

/// <summary>A sold run, and another run that may be the same train.</summary>
internal sealed record Doubt(string RunId, string OtherRunId);

/// <summary>
/// Which run each trip of a timetable's version belongs to, where that is not simply the run named after it.
/// </summary>
internal sealed class RunNames(
    IReadOnlyDictionary<TripRunId, string> runIds,
    IReadOnlyList<Doubt> doubts,
    IReadOnlyDictionary<string, string> merges
)
{
    private readonly ILookup<string, TripRunId> trips = runIds.ToLookup(entry => entry.Value, entry => entry.Key);
    private readonly HashSet<string> inDoubt = [.. doubts.SelectMany(doubt => new[] { doubt.RunId, doubt.OtherRunId })];

    public static RunNames None { get; } =
        new(new Dictionary<TripRunId, string>(), [], new Dictionary<string, string>());

    /// <summary>If one trip of a train is listed, all of them are.</summary>
    public IReadOnlyDictionary<TripRunId, string> RunIds => runIds;

    public IReadOnlyList<Doubt> Doubts => doubts;

    /// <summary>Runs that an operator has linked to another, with that run's id. Their tickets move there.</summary>
    public IReadOnlyDictionary<string, string> Merges => merges;

    public IEnumerable<TripRunId> TripsOf(string runId) => trips[runId];

    public bool IsInDoubt(string runId) => inDoubt.Contains(runId);
}
